openapi: 3.0.3
components:
  schemas:
    Name: { type: string, minLength: 1 }
    Order:
      type: object
      required: [client, qty]
      properties:
        client: { type: object, required: [name], properties: { name: { $ref: '#/components/schemas/Name' } } }
        qty: { type: integer, minimum: 1 }
