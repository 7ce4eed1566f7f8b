// The live heap after each million of ten million streamed rows.
import assert from 'node:assert/strict'
import * as Rows from '../../src/Rows.js'
import { lineMapping } from './mappings.js'

async function* rows() {
  for (let i = 0; i < 10_000_000; i++) yield { sku: `sku-${i}`, product_name: 'Product', qty: i, unit_price: 0.5 }
}

const heaps = []
let count = 0
for await (const result of Rows.stream(lineMapping())(rows())) {
  assert.equal(result.right.quantity, count)
  if (++count % 1_000_000 === 0) heaps.push((globalThis.gc(), process.memoryUsage().heapUsed))
}
console.log(JSON.stringify({ heaps }))
