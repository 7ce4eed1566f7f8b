import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as P from 'routelens/Point'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

const Book = t.type({ title: t.string, pages: t.number })
const book = { title: 'Tides', pages: 90 }

test('a route runs its check points in order', () => {
  const tag = (name: string) => C.map((text: string) => `${text}>${name}`)
  const mapping = pipe(M.from(Book), M.route('title', tag('a'), C.upper, tag('b'), 'trail'), M.build)
  expect(mapping.decode(book)).toStrictEqual(E.right({ trail: 'TIDES>A>b' }))
})

class Loan {
  reader = ''
  #days = 0
  constructor(readonly code: string) {}
  lendFor(days: number) {
    this.#days = days
  }
  length() {
    return this.#days
  }
}
const LoanCodec = K.instance(Loan, { code: t.string, reader: t.string }, ({ code, reader }) =>
  Object.assign(new Loan(code), { reader }),
)

test('property and method points read an object', () => {
  const loan = new Loan('L1')
  loan.lendFor(14)
  const mapping = pipe(M.from(LoanCodec), M.route('code', 'id'), M.route(P.method('length'), 'days'), M.build)
  expect(mapping.map(loan)).toStrictEqual(E.right({ id: 'L1', days: 14 }))
})

test('constructor, property and setter points write an object', () => {
  const mapping = pipe(
    M.between(t.type({ id: t.string, name: t.string, days: t.number }), LoanCodec),
    M.routes({ code: 'id', reader: 'name' }),
    M.route('days', P.setter('lendFor')),
    M.build,
  )
  const loan = right(mapping.decode({ id: 'L1', name: 'Noor', days: 21 }))
  expect([loan.constructor, loan.code, loan.reader, loan.length()]).toEqual([Loan, 'L1', 'Noor', 21])
})

test('the static finder routes between two declared types', () => {
  const mapping = pipe(M.between(Book, t.type({ title: t.string })), M.auto(), M.build)
  expect(mapping.decode(book)).toStrictEqual(E.right({ title: 'Tides' }))
})

test('the static-to-dynamic finder routes every declared source field', () => {
  expect(pipe(M.from(Book), M.auto(), M.build).decode({ ...book, shelf: 4 })).toStrictEqual(E.right(book))
})

test('the dynamic-to-static finder routes the keys that each input has', () => {
  const mapping = pipe(M.to(Book), M.auto(), M.build)
  expect(mapping.decode({ Title: 'Tides', PAGES: 90, shelf: 4 })).toStrictEqual(E.right(book))
  expect(faults(mapping.decode({ title: 'Tides' }))).toEqual(['missing pages -> pages'])
})

const Legacy = t.type({ old_title: t.string, title: t.string, author: t.string })
const Entry = t.type({ title: t.string, author: t.string })
const legacy = { old_title: ' Ebb ', title: ' Tides ', author: ' Noor ' }

test('custom finders combine, and the earlier wins a field', () => {
  const old: PathFinder.PathFinder = ({ source }) =>
    E.right(source.flatMap(({ name }) => (name.startsWith('old_') ? [{ from: [name], to: [name.slice(4)] }] : [])))
  const mapping = pipe(M.between(Legacy, Entry), M.discover(PathFinder.combine(old, PathFinder.exact)), M.build)
  expect(mapping.decode(legacy)).toStrictEqual(E.right({ title: ' Ebb ', author: ' Noor ' }))
})

test('a finder wraps another to put check points on every route', () => {
  const tidy = pipe(PathFinder.exact, PathFinder.withCheckPoints(C.trim, C.upper))
  const mapping = pipe(M.between(Legacy, Entry), M.discover(tidy), M.build)
  expect(mapping.decode(legacy)).toStrictEqual(E.right({ title: 'TIDES', author: 'NOOR' }))
})

test('a check point skips its route', () => {
  const mapping = pipe(
    M.from(Book),
    M.route(
      'pages',
      C.keepIf((pages) => pages > 0),
      'pages',
    ),
    M.build,
  )
  expect(mapping.decode(book)).toStrictEqual(E.right({ pages: 90 }))
  expect(mapping.decode({ ...book, pages: 0 })).toStrictEqual(E.right({}))
})

const Spine = t.type({ label: t.string })
const toSpine = pipe(M.between(Book, Spine), M.route('title', 'label'), M.build)
const shelves = M.between(t.type({ best: Book, rest: t.array(Book) }), t.type({ best: Spine, rest: t.array(Spine) }))
const shelf = { best: book, rest: [{ title: 'Ebb', pages: 7 }, book] }
const spines = { best: { label: 'Tides' }, rest: [{ label: 'Ebb' }, { label: 'Tides' }] }

test('recursion goes in depth and in width', () => {
  const mapping = pipe(
    shelves,
    M.route('best', C.nested(toSpine), 'best'),
    M.route('rest', C.each(C.nested(toSpine)), 'rest'),
    M.build,
  )
  expect(mapping.decode(shelf)).toStrictEqual(E.right(spines))
})

test('recursion is found automatically', () => {
  expect(pipe(shelves, M.auto({ using: [toSpine] }), M.build).decode(shelf)).toStrictEqual(E.right(spines))
})

test('definitions are preloaded from data', () => {
  const definition = { version: 1, source: 'Book', target: 'Spine', routes: { label: { from: 'title', via: 'upper' } } }
  const mapping = right(Spec.fromObject(definition, { codecs: { Book, Spine } }))
  expect(mapping.decode(book)).toStrictEqual(E.right({ label: 'TIDES' }))
})
