version: 1
routes:
  phone: telecom[system=phone].value
  'contacts[kind=mail, rank=1].address': telecom[system=email].value
  name: { tuple: [first, last], via: { join: ' ' } }
  aliases: { from: alias, via: toList }
  total: { from: lines.*.qty, via: sum }
  ranking: { from: lines, via: [{ sortBy: { key: qty, direction: desc } }, { withIndex: { field: rank, start: 1 } }] }
  skus: { from: lines.*.sku, via: { uniqueBy: . } }
  bySku: { from: lines, via: { groupBy: sku } }
  products: { from: products, via: { indexBy: code } }
  priced:
    tuple: [lines, products]
    via: { withPartner: { field: product, key: sku, partnerKey: code, optional: true } }
  stock: { from: stock, via: [{ keys: upper }, entries, { sortBy: value }, fromEntries] }
  orders:
    from: rows
    via:
      fromJoin:
        by: order_id
        mapping: { routes: { id: order_id } }
        one: { buyer: { by: buyer_id, mapping: { routes: { id: buyer_id } } } }
        many: { lines: { by: [order_id, sku], mapping: { routes: { sku: sku } } } }
  payments: { from: payments, via: { each: { nested: payment } } }
  others: { rest: true }
mappings:
  payment:
    match:
      tag: type
      cases:
        card: { routes: { label: last4 } }
        split: { routes: { parts: { from: parts, via: { each: { nested: payment } } } } }
      fallback: { routes: { label: type } }
