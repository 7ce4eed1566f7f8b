version: 1
mappings:
  base:
    routes:
      id: { from: [id, ID, 0] }
      language: { value: en }
  de:
    extends: base
    routes:
      language: { value: de }
      name: Bezeichnung
  customer:
    extends: ./shared/people.yaml
    include:
      - { mapping: ./shared/people.yaml#address, prefix: billing_, to: billing }
      - { mapping: ./shared/people.yaml#address, from: depot, to: shipping, when: has(source.depot), groups: full }
  tree:
    routes:
      label: name
      children: { from: kids, via: { ifPresent: { each: { nested: tree } } } }
  paths:
    routes:
      a\.b: x\.y.\*.\[0]
      lines.*.code: items.*.sku
      first: items.0.sku
      count: { from: ., via: { expression: size(value) } }
  event: { target: Event, auto: true }
  copy: { source: Tag, auto: true }
