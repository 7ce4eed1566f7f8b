import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'
import * as SpecFile from 'routelens/SpecFile'
import { afterAll, expect, test } from 'vitest'
import { left, right } from '../support/results.js'
import { env } from './support.js'

const folder = mkdtempSync(join(tmpdir(), 'routelens-'))
afterAll(() => rmSync(folder, { recursive: true }))

const save = (name, body) => {
  const file = join(folder, name)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, typeof body === 'string' ? `version: 1\n${body}` : body)
  return file
}
const faultsIn = async (file) =>
  left(await SpecFile.read(file, env)()).map(({ position, message }) =>
    `${position ? `${relative(folder, position.file)}:${position.line}` : '-'} ${message.replaceAll(folder, '')}`.replaceAll(
      '\\',
      '/',
    ),
  )

test('a file extends others, each relative to the file that names it, in any encoding', async () => {
  save('common/root.json', Buffer.from('\ufeff{"version":1,"routes":{"a":"é"}}', 'utf16le'))
  save('common/base.yml', 'extends: ./root.json\nroutes: { b: b }')
  const file = save('partners/acme.yaml', 'extends: ../common/base.yml\nroutes: { c: c }')
  expect(right(right(await SpecFile.read(file)()).decode({ é: 1, b: 2, c: 3 }))).toEqual({ a: 1, b: 2, c: 3 })
})

test('files may nest each other', async () => {
  save('b.yaml', 'routes: { b: id, next: { from: next, via: { ifPresent: { nested: ./a.yaml } } } }')
  const file = save('a.yaml', 'routes: { a: id, next: { from: next, via: { ifPresent: { nested: ./b.yaml } } } }')
  const mapping = right(await SpecFile.read(file)())
  expect(right(mapping.decode({ id: 1, next: { id: 2, next: { id: 3 } } }))).toEqual({
    a: 1,
    next: { b: 2, next: { a: 3 } },
  })
})

test('a circle of extends is an error', async () => {
  save('two.yaml', 'extends: ./sub/../one.yaml')
  expect(await faultsIn(save('one.yaml', 'extends: ./two.yaml'))).toEqual([
    'two.yaml:2 "extends" and "include" go round in a circle: /one.yaml -> /two.yaml -> /one.yaml',
  ])
})

test('each fault is reported once, in the file that has it', async () => {
  save('parts.yaml', 'mappings:\n  name: { source: Ordr }')
  const file = save(
    'whole.yaml',
    'include:\n  - ./parts.yaml#name\n  - ./parts.yaml#nmae\n  - ./parts.yaml\n  - ./gone.yaml\n  - ./notes.txt',
  )
  expect((await faultsIn(file)).sort()).toEqual([
    'parts.yaml:3 there is no codec "Ordr" in env; did you mean "Order"?',
    'whole.yaml:4 the file has no mapping "nmae"; did you mean "name"?',
    'whole.yaml:5 the file has named mappings only; name one after a "#": "name"',
    'whole.yaml:6 cannot read "/gone.yaml": there is no such file',
    'whole.yaml:7 the name of a mapping file ends in .yaml, .yml or .json',
  ])
})

test('what is no file, or too large a one, gives a Left', async () => {
  const huge = save('huge.yaml', '')
  truncateSync(huge, 2 ** 23)
  expect(await faultsIn(huge)).toEqual(['huge.yaml:1 the file is larger than 2 MiB'])
  expect(await faultsIn(join(folder, 'none.yaml'))).toEqual(['- cannot read "/none.yaml": there is no such file'])
  expect(await faultsIn(folder)).toEqual(['- cannot read "": it is not a regular file'])
  expect(await faultsIn(42)).toEqual(['- expected a path in the definition, received number'])
  expect((await faultsIn('a\0b'))[0]).toMatch(/cannot read/)
})

test('a mapping is spread over 64 files at most', async () => {
  const names = Array.from({ length: 64 }, (_, n) => (save(`many/${n}.yaml`, `routes: { a${n}: a }`), `./${n}.yaml`))
  const fits = right(await SpecFile.read(save('many/fits.yaml', `include: [${names.slice(1)}]`))())
  expect(Object.keys(right(fits.decode({ a: 1 })))).toHaveLength(63)
  expect(await faultsIn(save('many/all.yaml', `include: [${names}]`))).toEqual([
    'many/all.yaml:2 a mapping may be spread over 64 files at most',
  ])
})

test('the task reads the file each time it is run, and not before', async () => {
  const task = SpecFile.read(join(folder, 'late.yaml'))
  for (const value of [1, 2]) {
    save('late.yaml', `routes: { a: { value: ${value} } }`)
    expect(right(right(await task()).decode({}))).toEqual({ a: value })
  }
})

test('a file that loads is pointed to readAsync', async () => {
  expect(await faultsIn(save('loads.yaml', 'routes: { a: { from: a, via: { load: rates } } }'))).toEqual([
    'loads.yaml:2 has to be waited for, so read this mapping with SpecFile.readAsync',
  ])
})
