// Chooses each partner's mapping from spec.yaml at run time, and maps an order from each.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import { draw } from 'routelens/MappingError'
import * as SpecFile from 'routelens/SpecFile'

const Order = t.type({ id: t.string, channel: t.string, placedAt: K.date, skus: t.array(t.string), total: t.number })

const file = new URL('spec.yaml', import.meta.url)

const inbox: ReadonlyArray<readonly [partner: string, order: unknown]> = [
  ['northwind', { legacyId: 41, created: 1715931000, items: [{ sku: 'A1', qty: 2, price: 4.5 }] }],
  ['südhandel', { Bestellnummer: 'B-7', Datum: '17.05.2024 09:30', Artikel: 'a1; b2', Summe: '1.234,50' }],
  ['südhandel', { Bestellnummer: 'B-8', Datum: '31.02.2024 09:30', Artikel: 'a1', Summe: 'offen' }],
]

for (const [partner, order] of inbox) {
  const result = pipe(
    await SpecFile.read(file, { codecs: { Order } }, { mapping: partner })(),
    E.flatMap((mapping) => mapping.decode(order)),
  )
  console.log(E.isRight(result) ? JSON.stringify(result.right) : draw(result.left))
}
