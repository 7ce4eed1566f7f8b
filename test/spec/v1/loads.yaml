version: 1
routes:
  country: { from: code, via: [{ load: countries }, { expression: value.name }] }
  rate: { from: code, via: [{ load: countries }, { expression: value.currency }, { load: rates }] }
  home: { value: JP, via: { lazy: [{ load: countries }, { expression: value.name }] } }
