# The orders of two partners, as our own. spec.ts reads this file.
version: 1
mappings:
  common:
    routes:
      channel: { value: partner }

  northwind:
    extends: common
    target: Order
    routes:
      id: { from: [orderId, legacyId], via: toText }
      placedAt: { from: created, via: { fromEpoch: seconds } }
      skus: items.*.sku
      total: { expression: 'source.items.map(item, item.qty * item.price).sum()' }

  südhandel:
    extends: common
    target: Order
    routes:
      id: Bestellnummer
      placedAt:
        from: Datum
        via:
          parseDate: { pattern: 'dd.MM.yyyy HH:mm', zone: Europe/Berlin }
      skus: { from: Artikel, via: [{ split: ; }, { each: [trim, upper] }] }
      total: { from: Summe, via: { toNumber: { decimal: ',', grouping: . } } }
