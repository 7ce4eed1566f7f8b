import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { NumberFromString, optionFromNullable } from 'io-ts-types'
import { fromTraversable, Iso, Lens, Optional } from 'monocle-ts'
import * as A from 'fp-ts/lib/Array.js'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../../support/results.js'
import { cents, from, ISO, mapping, size } from '../support.js'

const { string, number } = t
const back = (forth, fill?) => right(M.reverse(forth, fill))
const there = (forth, wire, fill?) => right(back(forth, fill).map(frozen(right(forth.decode(wire)))))
const returns = (forth, ...wires) => wires.forEach((wire) => expect(there(forth, wire)).toStrictEqual(wire))
const lost = (forth, fill?) => faults(M.reverse(forth, fill)).map((line) => line.replace('irreversible ', ''))

const Label = t.type({ label_name: string, label_id: number })
const toLabel = mapping(M.from(Label), M.routes({ name: 'label_name', id: 'label_id' }))
const toName = mapping(M.from(Label), M.route('label_name', 'name'))
const label = { label_name: 'bug', label_id: 1 }

describe('reverse', () => {
  it('undoes renames, flattening and unflattening', () => {
    const Source = t.type({ user: t.type({ first_name: string }), home_city: string })
    const Target = t.type({ userFirstName: string, home: t.type({ city: string }) })
    returns(mapping(M.between(Source, Target), M.auto()), { user: { first_name: 'a' }, home_city: 'b' })
  })

  it.each([
    ['isoDate', string, C.isoDate, ISO],
    ['fromEpoch', number, C.fromEpoch('seconds'), 86400],
    ['lookup', t.keyof({ o: 0, c: 0 }), C.lookup({ o: 'open', c: 'closed' }), 'c'],
    ['toNumber', string, C.toNumber, '1.5'],
    ['twoWay', number, cents, 1999],
    ['split', string, C.split(','), 'a,b'],
    ['a codec', string, C.decode(NumberFromString), '7'],
    ['json and a codec', string, C.chain(C.json, C.decode(t.type({ at: K.isoDate }))), `{"at":"${ISO}"}`],
    ['json and a mapping', string, C.chain(C.json, C.decode(toLabel)), JSON.stringify(label)],
    ['toOption', K.nullable(string), C.toOption, null],
    ['ifPresent', K.nullable(string), C.ifPresent(C.isoDate), null],
    ['each', t.array(Label), C.each(C.nested(toLabel)), [label]],
    ['each on a Set', K.set(string), C.each(C.toNumber), new Set(['1'])],
    ['values', t.record(string, Label), C.values(C.nested(toLabel)), { a: label }],
    ['values on a Map', K.map(K.isoDate, string), C.values(C.toInt), new Map([[ISO, '2']])],
  ])('undoes %s', (_, codec, check, value) => returns(from({ a: codec }, M.route('a', check, 'b')), { a: value }))

  it('passes values back through validators, normalisers and defaults', () => {
    const forth = from(
      { a: K.nullable(string) },
      M.route('a', C.orElse('x'), C.matches(/^[a-z ]+$/), C.trim, C.upper, 'b'),
    )
    expect(there(forth, { a: ' hi ' })).toEqual({ a: 'HI' })
    expect(there(forth, { a: null })).toEqual({ a: 'X' })
  })

  it('turns a fallback that the source cannot hold into absence', () => {
    returns(mapping(M.from(t.partial({ a: string })), M.route('a', C.orElse(null), 'b')), {}, { a: 'x' })
  })

  it('gives wire data with only the declared keys, and none for absence', () => {
    const Source = t.intersection([
      t.type({ at: K.isoDate, o: optionFromNullable(NumberFromString) }),
      t.partial({ due: K.isoDate }),
    ])
    const forth = mapping(M.from(Source), M.auto())
    expect(there(forth, { at: ISO, o: '1', extra: 1 })).toStrictEqual({ at: ISO, o: '1' })
    returns(forth, { at: ISO, o: null, due: ISO })
  })

  it('encodes a union by the member that the value belongs to', () => {
    const Event = t.union([
      t.type({ k: t.literal('a'), v: K.isoDate }),
      t.type({ k: t.literal('b'), v: NumberFromString }),
      t.null,
    ])
    returns(from({ e: Event }, M.route('e', 'x')), { e: { k: 'a', v: ISO } }, { e: { k: 'b', v: '2' } }, { e: null })
  })

  it('keeps the fields of a union member beside one whose wire form is unknown', () => {
    const Either = t.union([t.strict({ n: NumberFromString }), t.type({ s: string })])
    returns(from({ e: Either }, M.route('e', 'x')), { e: { s: 'a' } }, { e: { n: '1' } })
  })

  it('copies a recursive value under a nullable field', () => {
    const Chain = t.recursion('Chain', () => t.type({ at: K.isoDate, next: K.nullable(Chain) }))
    const forth = mapping(
      M.between(t.type({ a: K.nullable(Chain) }), t.type({ b: t.union([Chain, t.null, string]) })),
      M.route('a', 'b'),
    )
    returns(forth, { a: { at: ISO, next: { at: ISO, next: null } } })
  })

  it('is a mapping like any other, which nests, updates and has lineage', () => {
    const forth = from({ l: Label, at: K.isoDate }, M.route('l', C.nested(toLabel), 'tag'), M.route('at', 'when'))
    expect(Lineage.sourcesOf(back(forth), 'l.label_id')).toEqual([['tag', 'id']])
    const existing = { l: label, at: ISO }
    expect(right(M.into(M.partial(back(forth)), existing)({ tag: { id: 2 } }))).toEqual({
      l: { ...label, label_id: 2 },
      at: ISO,
    })
    const outer = from(
      { tags: t.array(t.type({ name: string, id: number })) },
      M.route('tags', C.each(C.nested(back(toLabel))), 'labels'),
    )
    expect(right(outer.decode({ tags: [{ name: 'bug', id: 1 }] }))).toEqual({ labels: [label] })
  })

  it('takes a fragment and the context in a fill', () => {
    const fill = M.include(
      from(
        { name: string },
        M.compute((_, context) => context.id, 'label_id'),
      ),
    )
    expect(there(M.configure({ context: { id: 7 } })(toName), label, fill)).toEqual({ ...label, label_id: 7 })
  })

  it('drops constants and computed fields, and restores a literal from its codec', () => {
    const steps = [M.route('a', 'b'), M.constant(1, 'c'), M.compute((s) => s.a.length, 'd')]
    returns(from({ a: string, v: t.literal(2) }, ...steps), { a: 'x', v: 2 })
  })

  it('restores a field that two routes read from the one that keeps it', () => {
    returns(from({ a: string }, M.route('a', size, 'n'), M.route('a', C.upper, 'u'), M.route('a', 'b')), { a: 'x' })
  })

  it('joins nested mappings that each read a part of one object', () => {
    const toId = mapping(M.from(Label), M.route('label_id', 'id'))
    returns(from({ l: Label }, M.route('l', C.nested(toName), 'x'), M.route('l', C.nested(toId), 'y')), { l: label })
    returns(from({ l: Label }, M.route('l', C.nested(toName), 'x'), M.route('l.label_id', 'y')), { l: label })
  })

  it('undoes wildcards and tuples', () => {
    const props = { items: t.array(t.type({ sku: string, n: string })), at: t.tuple([number, number]) }
    const steps = [
      M.route('items.*.sku', 'lines.*.code'),
      M.route('items.*.n', C.each(C.toInt), 'counts'),
      M.routes({ x: 'at.0', y: 'at.1' }),
    ]
    returns(
      from(props, ...steps),
      {
        items: [
          { sku: 'a', n: '1' },
          { sku: 'b', n: '2' },
        ],
        at: [1, 2],
      },
      { items: [], at: [0, 0] },
    )
  })

  it('restores a nullable parent of flattened fields', () => {
    const props = { m: K.nullable(t.type({ title: string, note: string, v: t.literal(1) })) }
    const forth = from(props, M.route('m.title', C.orElse(null), 'title'), M.route('m.note', C.orElse(''), 'note'))
    returns(forth, { m: null }, { m: { title: 'a', note: '', v: 1 } })
    expect(faults(back(forth).map({ title: null, note: 'kept' }))).toEqual(['invalid_target title -> m.title'])
  })

  it('undoes fragments under a prefix, a nullable parent, or hooks of their own', () => {
    const price = from({ amount: number }, M.route('amount', cents, 'euros'))
    const doubled = C.twoWay(
      C.map(({ n }) => ({ n: n * 2 })),
      C.map(({ n }) => ({ n: n / 2 })),
    )
    const hooked = from({ n: number }, M.before(doubled), M.route('n', 'n'), M.after(doubled))
    const early = from({ n: number }, M.before(doubled), M.route('n', 'm'))
    const forth = from(
      { netAmount: number, tip: K.nullable(t.type({ amount: number })), a_n: number, b_n: number },
      M.include(price, { prefix: 'net', to: 'net' }),
      M.include(price, { from: 'tip' }),
      M.include(hooked, { prefix: 'a_' }),
      M.include(early, { prefix: 'b_' }),
    )
    returns(forth, { netAmount: 150, tip: null, a_n: 1, b_n: 2 }, { netAmount: 1, tip: { amount: 5 }, a_n: 3, b_n: 4 })
  })

  it('writes to the first of several alternatives', () => {
    const forth = mapping(M.from(t.partial({ mail: string, email: string })), M.route(P.firstOf('email', 'mail'), 'to'))
    expect(there(forth, { mail: 'a' })).toStrictEqual({ email: 'a' })
    expect(lost(from({ nick: K.nullable(string), name: string }, M.route(P.firstOf('nick', 'name'), 'n')))).toEqual([
      'name',
    ])
  })

  it("goes back through users' optics", () => {
    const Source = t.intersection([t.type({ u: t.type({ c: number }) }), t.partial({ nick: string })])
    const kelvin = Lens.fromPath()(['u', 'c']).composeIso(
      new Iso(
        (c) => c + 273,
        (k) => k - 273,
      ),
    )
    const forth = mapping(
      M.between(Source, t.intersection([t.type({ k: number }), t.partial({ n: string })])),
      M.route(kelvin, Lens.fromProp()('k')),
      M.route(Optional.fromNullableProp()('nick'), 'n'),
    )
    returns(forth, { u: { c: 1 }, nick: 'x' }, { u: { c: 2 } })
    expect(lost(from({ a: string, b: string }, M.route(Lens.fromProp()('a'), 'x')))).toEqual(['b'])
    const all = Lens.fromProp()('a').composeTraversal(fromTraversable(A.Traversable)())
    expect(lost(from({ a: t.array(string) }, M.route(all, 'x')))).toEqual(['a'])
  })

  it('turns hooks round', () => {
    const swap = C.map(({ a, b }) => ({ a: b, b: a }))
    const ordered = C.refine(({ a, b }) => a < b, 'out of order')
    const forth = from({ a: number, b: number }, M.before(C.twoWay(swap, swap)), M.auto(), M.after(ordered))
    returns(forth, { a: 2, b: 1 })
    expect(left(back(forth).map({ a: 2, b: 1 }))[0].message).toBe('out of order')
    for (const hook of [M.before, M.after])
      expect(lost(from({ a: number }, M.auto(), hook(E.right)))).toEqual(['a -> a'])
  })

  it('undoes a composition, and needs only the middle fields that the source came from', () => {
    const first = from({ a: string }, M.route('a', C.toInt, 'b'), M.constant('x', 'spare'))
    returns(pipe(first, M.compose(from({ b: number }, M.route('b', cents, 'c')))), { a: '150' })
    const second = from({ name: string, id: number }, M.route('name', size, 'n'))
    const errors = M.reverse(pipe(toLabel, M.compose(second)))
    expect(faults(errors)).toEqual(['irreversible label_name -> n', 'irreversible label_id'])
    expect(left(errors)[0].message).toContain('size')
    expect(there(pipe(toLabel, M.compose(from({ name: string }, M.auto()))), label, M.constant(1, 'label_id'))).toEqual(
      label,
    )
  })

  it("picks the case of a match by the target's tag, or else by trial", () => {
    const card = (...steps) => from({ kind: t.literal('card'), no: string }, M.route('no', 'ref'), ...steps)
    const cash = (...steps) => from({ till: string }, M.route('till', 'ref'), ...steps)
    const wires = [
      { kind: 'card', no: '1' },
      { kind: 'cash', till: '2' },
    ]
    const tagged = M.match('kind', { card: card(M.constant('C', 'type')), cash: cash(M.constant('M', 'type')) })
    returns(tagged, ...wires)
    expect(faults(back(tagged).map({ type: 'X', ref: '' }))).toEqual(['invalid_value type'])
    returns(M.match('kind', { card: card(), cash: cash(M.constant(true, 'exact')) }), ...wires)
    expect(lost(M.match('kind', { card: card(), cash: cash() }))).toEqual(['kind'])
  })

  it('undoes firstOf', () => {
    returns(M.firstOf(toLabel, from({ s: string }, M.route('s', 'text'))), label, { s: 'x' })
  })

  it('undoes recursion, and applies fill at every level', () => {
    const Row = t.recursion('Row', () => t.type({ at: K.isoDate, rev: number, kids: t.array(Row) }))
    const Tree = t.recursion('Tree', () => t.type({ when: K.date, children: t.array(Tree) }))
    const toTree = mapping(
      M.between(Row, Tree),
      M.route('at', 'when'),
      M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'children'),
    )
    const row = { at: ISO, rev: 0, kids: [{ at: ISO, rev: 0, kids: [] }] }
    expect(lost(toTree)).toEqual(['rev'])
    expect(there(toTree, row, M.constant(0, 'rev'))).toEqual(row)
    const outer = from({ r: Row }, M.route('r', C.nested(toTree), 'tree'))
    expect(lost(outer, M.constant(0, 'r.rev'))).toEqual(['r.kids.*.rev'])
    expect(lost(M.configure({ maxDepth: 1 })(toTree))).toContain('irreversible')
  })

  it('reads and builds classes', () => {
    class Money {
      #n
      constructor(n) {
        this.#n = n
      }
      getAmount() {
        return this.#n
      }
    }
    const money = (codec) => K.instance(Money, { amount: codec }, ({ amount }) => new Money(amount))
    returns(mapping(M.between(money(NumberFromString), money(number)), M.route('amount', cents, 'amount')), {
      amount: '250',
    })
  })

  it('undoes open sources, custom and strict mappings, and itself', () => {
    returns(mapping(M.to(t.type({ at: K.isoDate, n: number })), M.route('a.b', 'at'), M.route('n', C.toNumber, 'n')), {
      a: { b: ISO },
      n: '1',
    })
    returns(M.custom(number, number, cents), 150)
    returns(from({ l: Label }, M.route('l', 'x'), M.constant(1, 'x.more'), M.strict), { l: label })
    const dated = mapping(M.between(t.type({ at: K.isoDate }), t.type({ when: K.date })), M.route('at', 'when'))
    expect(right(back(back(dated)).map({ at: ISO }))).toEqual({ when: new Date(ISO) })
  })

  it('reports a bad value with both paths', () => {
    const forth = from({ rows: t.array(t.type({ csv: string })) }, M.route('rows.*.csv', C.each(C.split(',')), 'lists'))
    expect(faults(back(forth).map({ lists: [['a'], ['b,c']] }))).toEqual(['irreversible lists.1 -> rows.1.csv'])
  })
})

describe('what reverse would lose', () => {
  const Source = t.intersection([
    t.type({ id: number, title: string, user: Label, labels: t.array(Label) }),
    t.partial({ note: string }),
  ])
  const lossy = mapping(
    M.from(Source),
    M.route('title', size, 'length'),
    M.route('user.label_name', 'by'),
    M.route('labels', C.each(C.nested(toName)), 'tags'),
  )

  it('names each field, and the check point that loses it', () => {
    expect(lost(lossy).sort()).toEqual(['id', 'labels.*.label_id', 'note', 'title -> length', 'user.label_id'])
    expect(left(M.reverse(lossy)).find(({ target }) => target).message).toBe(
      'cannot be restored: the check point size has no inverse',
    )
  })

  it('is supplied by fill', () => {
    const fill = (draft) =>
      pipe(
        draft,
        M.compute((view) => view.tags.length, 'id'),
        M.route(
          'length',
          C.map((n) => '?'.repeat(n)),
          'title',
        ),
        M.constant(1, 'user.label_id'),
        M.constant(1, 'labels.*.label_id'),
        M.ignore('note'),
      )
    const wire = { id: 2, title: '??', user: label, labels: [label, label] }
    expect(there(lossy, wire, fill)).toStrictEqual(wire)
  })

  it('lets fill beat an inverted route, and reports a faulty one', () => {
    expect(there(toLabel, label, M.constant(9, 'label_id'))).toEqual({ ...label, label_id: 9 })
    for (const fill of [M.constant(1, 'label_di'), M.ignore('label_id'), 7])
      expect(left(M.reverse(toName, fill))[0].code).toBe('invalid_mapping')
    for (const not of [null, {}, M.build(M.between(Label, Label))])
      expect(left(M.reverse(not))[0].code).toBe('invalid_mapping')
  })

  it('counts what the target strips or overrides', () => {
    const narrow = mapping(
      M.between(t.type({ l: t.array(Label) }), t.type({ l: t.array(t.type({ label_id: number })) })),
      M.route('l', 'l'),
    )
    expect(lost(narrow)).toEqual(['l.*.label_name'])
    expect(lost(from({ l: Label }, M.route('l', 'x'), M.constant(0, 'x.label_id')))).toEqual([
      'l.label_id -> x.label_id',
    ])
    expect(lost(M.configure({ except: ['id'] })(toLabel))).toEqual(['label_id'])
  })

  it('counts the rest of a list, a many-to-one table and a value that is spread over a list', () => {
    expect(lost(from({ a: t.array(string) }, M.route('a.0', 'b')))).toEqual(['a'])
    expect(lost(from({ a: string }, M.route('a', C.lookup({ x: 1, y: 1 }), 'b')))).toEqual(['a -> b'])
    expect(lost(from({ a: t.array(string), c: string }, M.route('a', 'l.*.a'), M.route('c', 'l.*.c')))).toEqual([
      'c -> l.*.c',
    ])
  })

  it('counts conditional routes, and grouped ones unless their group is configured', () => {
    expect(
      lost(
        from(
          { a: string },
          M.when(() => true, M.route('a', 'b')),
        ),
      ),
    ).toEqual(['a -> b'])
    const grouped = from({ a: string }, M.group('admin', M.route('a', 'b')))
    expect(lost(grouped)).toEqual(['a -> b'])
    returns(M.configure({ groups: 'admin' })(grouped), { a: 'x' })
  })
})

describe('patches on the way back', () => {
  const props = {
    name: K.nullable(string),
    at: K.nullable(K.isoDate),
    user: Label,
    labels: t.array(Label),
    m: K.nullable(t.type({ title: string })),
    v: t.literal(1),
  }
  const steps = [
    M.routes({ n: 'name', when: 'at' }),
    M.route('user', C.nested(toLabel), 'by'),
    M.route('labels', C.each(C.nested(toLabel)), 'tags'),
    M.route('m.title', C.orElse(null), 'title'),
  ]
  const forth = from(props, ...steps)

  it.each([
    [{}, {}],
    [{ n: null }, { name: null }],
    [{ when: new Date(ISO) }, { at: ISO }],
    [
      { when: null, by: { id: 2 } },
      { at: null, user: { label_id: 2 } },
    ],
    [{ tags: [{ name: 'bug', id: 1 }] }, { labels: [label] }],
    [{ title: 'x' }, { m: { title: 'x' } }],
    [{ title: null }, { m: null }],
  ])('translates %j in either order, and forth again', (patch, wire) => {
    expect(right(back(M.partial(forth)).map(patch))).toStrictEqual(wire)
    expect(right(M.partial(back(forth)).map(patch))).toStrictEqual(wire)
    expect(right(M.partial(forth).decode(wire))).toStrictEqual(patch)
  })

  it('does not count unread fields, except in lists, which are replaced whole', () => {
    expect(right(back(M.partial(toName)).map({ name: 'x' }))).toStrictEqual({ label_name: 'x' })
    expect(lost(M.partial(from({ l: t.array(Label) }, M.route('l', C.each(C.nested(toName)), 'l'))))).toEqual([
      'l.*.label_id',
    ])
    expect(lost(M.partial(from({ a: string }, M.route('a', size, 'n'))))).toEqual(['a -> n'])
  })

  it('drops the constants of a fill, whatever the mapping is made of', () => {
    const composed = pipe(toName, M.compose(from({ name: string }, M.auto())))
    for (const one of [toName, composed]) {
      const fill = M.constant(1, 'label_id')
      for (const patches of [back(M.partial(one), fill), M.partial(back(one, fill))])
        expect(right(patches.map({ name: 'x' }))).toStrictEqual({ label_name: 'x' })
    }
  })

  it('refuses a null that the source cannot say', () => {
    const optional = mapping(M.from(t.partial({ a: string })), M.route('a', C.orElse(null), 'b'))
    expect(faults(back(M.partial(optional)).map({ b: null }))).toEqual(['invalid_target b -> a'])
  })

  it('goes through compositions and selections, and keeps the tag of a match', () => {
    const composed = pipe(toLabel, M.compose(from({ name: string }, M.route('name', 'text'))))
    expect(right(back(M.partial(composed)).map({ text: 'x' }))).toStrictEqual({ label_name: 'x' })
    const selected = M.configure({ only: ['id'] })(M.partial(toLabel))
    expect(right(back(selected).map({ id: 1, name: 'x' }))).toStrictEqual({ label_id: 1 })
    const side = (kind) =>
      from(
        { kind: t.literal(kind), a: string, b: string },
        M.routes({ x: 'a', y: 'b' }),
        M.constant(kind.toUpperCase(), 'type'),
      )
    const either = M.match('kind', { l: side('l'), r: side('r') })
    expect(right(back(M.partial(either)).map({ type: 'R', x: '1' }))).toStrictEqual({ kind: 'r', a: '1' })
    expect(right(M.partial(back(either)).map({ type: 'R', x: '1' }))).toStrictEqual({ kind: 'r', a: '1' })
  })
})
