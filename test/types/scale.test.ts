import { join } from 'node:path'
import { expect, it } from 'vitest'
import { errorsIn, PATIENT, serviceOf } from './compiler.js'

const path = join(import.meta.dirname, 'cases/generated.ts')
const imports = `import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
`
const times = (count: number, make: (index: number) => string): Array<string> =>
  Array.from({ length: count }, (_, index) => make(index))

/** The kinds of explicit route, each as its source codec, its target codec and its step. */
const kinds: ReadonlyArray<(from: string, to: string) => readonly [string, string, string]> = [
  (from, to) => ['t.string', 't.string', `M.route('${from}', '${to}')`],
  (from, to) => [`t.type({ ${from}_id: t.number })`, 't.number', `M.route('${from}.${from}_id', '${to}')`],
  (from, to) => ['t.string', 'K.date', `M.route('${from}', C.isoDate, '${to}')`],
  (from, to) => ['K.nullable(t.string)', 't.string', `M.route('${from}', C.orElse(''), C.trim, '${to}')`],
  (from, to) => ['t.number', 't.string', `M.route('${from}', C.map((n) => n.toFixed()), '${to}')`],
]

/** No two mappings share a field name, so that the compiler's caches cannot flatter the count. */
const mapping = (id: number, explicit: number, discovered: number): string => {
  const routes = Array.from(
    { length: explicit },
    (_, i) => kinds[i % kinds.length]?.(`in${id}_${i}`, `out${id}x${i}`) ?? [],
  )
  const plain = (i: number): string =>
    ['t.string', 't.number', 't.boolean', 'K.nullable(t.string)', 't.array(t.string)'][i % 5] ?? ''
  const source = [
    ...routes.map(([codec], i) => `in${id}_${i}: ${codec}`),
    ...times(discovered, (i) => `field${id}_name_${i}: ${plain(i)}`),
  ]
  const target = [
    ...routes.map(([, codec], i) => `out${id}x${i}: ${codec}`),
    ...times(discovered, (i) => `field${id}Name${i}: ${plain(i)}`),
  ]
  let draft = `M.between(t.type({ ${source.join()} }), t.type({ ${target.join()} }))`
  for (let i = 0; i < explicit; i += 15)
    draft = `pipe(${draft}, ${routes
      .slice(i, i + 15)
      .map(([, , step]) => step)
      .join()})`
  return `export const mapping${id} = pipe(${draft}, M.auto(), M.build)\n`
}

it(
  'checks 50 mappings of 40 fields, 15 of them routed explicitly, in under 1,500,000 instantiations',
  PATIENT,
  async ({ annotate }) => {
    const service = serviceOf(new Map([[path, imports + times(50, (id) => mapping(id, 15, 25)).join('')]]))
    expect(errorsIn(service, path)).toEqual([])
    const count = service.getProgram()?.getInstantiationCount()
    await annotate(`${count} instantiations`)
    expect(count).toBeLessThan(1_500_000)
  },
)

it('checks a mapping of 60 routes, and names the one field that is left out', () => {
  const whole = mapping(0, 60, 200)
  const short = mapping(1, 60, 0).replace(`M.route('in1_55', 'out1x55'),`, '')
  const errors = errorsIn(serviceOf(new Map([[path, imports + whole + short]])), path)
  expect(errors).toEqual([{ line: 6, message: expect.stringContaining('no route to out1x55') }])
})
