version: 1
source: ./shared/api.yml#/components/schemas/Order
target:
  type: object
  required: [to, qty]
  properties: { to: { $ref: './shared/api.yml#/components/schemas/Name' }, qty: { type: number } }
routes: { to: client.name, qty: qty }
