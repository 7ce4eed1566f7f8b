version: 1
description: An order from the shop, as an invoice.
source: Order # a codec in env
target: Invoice
strict: true
routes:
  customer.name: client.name
  customer.code: { from: client.code, via: [trim, upper] }
  kind:
    - { value: trade, when: source.qty >= 100 }
    - { value: retail }
  total: { expression: source.qty * source.price }
  note: { from: note, when: context.admin, groups: [detail] }
before: { refine: { test: value.qty > 0, message: must be positive, path: qty } }
after: { refine: { test: value.total < 1000, message: is over the credit limit, path: total } }
