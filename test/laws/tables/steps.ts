// Each row gives a piece, as in routes.ts. These rows vary the step. See ../README.md.
import { at, copyOf, ifPresent, joined, mappingOf, plainRoute } from '../generator/assemble.js'
import { C, code, E, M, PathFinder, pipe, printedAs, t, usingKeys } from '../generator/code.js'
import { digit, flag, list, maybe, object, secret, struct, text, word } from '../generator/kinds.js'
import { carrying, keyed } from './routes.js'

/** The piece, and a field that is copied as it is, so that the existing target restores it. */
const withCopy = (key, kind, piece) => joined([plainRoute(key, copyOf(kind), key), piece])

export const functions = {
  constant: keyed((_, b, draw) => {
    const [value, codec] = draw.pick([
      ['fixed', t.string],
      [[1], t.array(t.number)],
    ])
    return { target: { [b]: codec }, steps: [M.constant(value, b)] }
  }),
  compute: keyed((a, b, draw) => {
    const other = draw.key('a')
    const total = M.compute(
      usingKeys({ a, other }, (source) => source[a] + source[other]),
      b,
    )
    return withCopy(a, digit, withCopy(other, digit, { target: { [b]: t.number }, steps: [total] }))
  }),
  'compute over a list': keyed((a, b) => {
    const total = M.compute(
      usingKeys({ a }, (source) => source[a].reduce((sum, { qty }) => sum + qty, 0)),
      b,
    )
    return withCopy(a, list(object({ name: text, qty: digit })), { target: { [b]: t.number }, steps: [total] })
  }),
  'compute from an optional field': keyed((a, b, draw) => {
    const other = draw.key('a')
    const label = M.compute(
      usingKeys({ a, other }, (source) => `${source[a]} ${source[other] ?? '-'}`),
      b,
    )
    return withCopy(a, word, {
      source: { [other]: maybe(text) },
      target: { [b]: t.string, [other]: maybe(t.string) },
      steps: [M.route(other, other), label],
    })
  }),
  'compute from a field that is not kept': keyed((a, b, draw) => {
    const other = draw.key('a')
    draw.excuse(b, 'stale')
    const total = M.compute(
      usingKeys({ a, other }, (source) => source[a] * 10 + source[other]),
      b,
    )
    return withCopy(a, digit, { source: { [other]: digit }, target: { [b]: t.number }, steps: [total] })
  }),
  'compute from the context': keyed((a, b, draw) => {
    draw.note('context')
    const scaled = M.compute(
      usingKeys({ a }, (source, { rate }) => source[a] * rate),
      b,
    )
    return withCopy(a, digit, { target: { [b]: t.number }, steps: [M.context(), scaled] })
  }),
  'scoped, with the source': keyed((a, b, draw) => {
    const unit = draw.key('a')
    const label = C.scoped(usingKeys({ unit }, (value, { source }) => E.right(`${value} ${source[unit]}`)))
    return withCopy(a, digit, withCopy(unit, word, { target: { [b]: t.string }, steps: [M.route(a, label, b)] }))
  }),
  'function of an object': keyed((a, b) => {
    const area = M.route(
      a,
      C.map(({ width, height }) => width * height),
      b,
    )
    return withCopy(a, object({ width: digit, height: digit }), { target: { [b]: t.number }, steps: [area] })
  }),
  'when, with constants': keyed((a, b) =>
    withCopy(a, flag, {
      target: { [b]: t.string },
      steps: [
        M.when(
          usingKeys({ a }, (source) => source[a]),
          M.constant('on', b),
        ),
        M.constant('off', b),
      ],
    }),
  ),
  'when, with a route': keyed((a, b, draw) => {
    const other = draw.key('a')
    const route = M.when(
      usingKeys({ a }, (source) => source[a]),
      M.route(other, C.upper, b),
    )
    return withCopy(a, flag, withCopy(other, text, { target: { [b]: maybe(t.string) }, steps: [route] }))
  }),
}

/** A rule over two copied fields, which refuses about one input in ten. */
const rule = (hook) =>
  keyed((low, high, draw) => {
    draw.note('refuses')
    const test = usingKeys({ low, high }, (value) => value[low] < value[high] + 6)
    return withCopy(low, digit, withCopy(high, digit, { steps: [hook(C.refine(test, 'rule'))] }))
  })

export const hooks = {
  'after, a rule': rule(M.after),
  'before, a rule': rule(M.before),
  'after, a change': keyed((a, b, draw) => {
    draw.note('copiesAll')
    const doubled = C.map(usingKeys({ a, b }, (target) => ({ ...target, [b]: target[a] * 2 })))
    return withCopy(a, digit, { target: { [b]: t.number }, steps: [M.constant(0, b), M.after(doubled)] })
  }),
  'before, a change': keyed((a, _, draw) => {
    draw.note('copiesAll')
    const loud = C.map(usingKeys({ a }, (source) => ({ ...source, [a]: source[a].toUpperCase() })))
    return withCopy(a, text, { steps: [M.before(loud)] })
  }),
  'after, a change that would be made twice': keyed((a, b, draw) => {
    draw.note('copiesAll')
    const [kind, change] = draw.pick([
      [digit, (target) => ({ ...target, [b]: target[b] * 2 })],
      [text, (target) => ({ ...target, [b]: `${target[b]}!` })],
      [list(digit), (target) => ({ ...target, [b]: [...target[b], 10] })],
    ])
    return joined([plainRoute(a, copyOf(kind), b), { steps: [M.after(C.map(usingKeys({ b }, change)))] }])
  }),
  // In a mapping of its own, since a hook that needs a lost field refuses the patches of every field beside it.
  'before, a test of its own copy': keyed((a, b) => {
    const fields = object({ mark: digit, scale: word })
    const twins = ({ mark, scale }) => [{ mark: 9 - mark, scale: scale === 'ab' ? 'cd' : 'ab' }]
    const turned = (given) => {
      const copy = { ...given }
      return copy.scale === 'ab' ? { ...copy, mark: 9 - copy.mark } : copy
    }
    const inner = pipe(M.from(fields.codec), M.route('mark', 'mark'), M.before(C.map(turned)), M.build)
    return plainRoute(a, { from: { ...fields, twins }, via: [C.nested(inner)], to: t.type({ mark: t.number }) }, b)
  }),
  strict: keyed((a, _, draw) => {
    draw.note('strict')
    return withCopy(a, text, { steps: [M.strict] })
  }),
}

const heldBack = { ignore: (_, to) => M.ignore(to), group: (from, to) => M.group('closed', M.route(from, to)) }

export const secrets = {
  unread: keyed((a, b, draw) => withCopy(b, text, { source: { [a]: draw.pick([secret, maybe(secret)]) } })),
  'field held back': keyed((a, b, draw) =>
    withCopy(b, text, {
      source: { [a]: maybe(secret) },
      target: { [a]: maybe(t.string) },
      steps: [draw.pick(Object.values(heldBack))(a, a)],
    }),
  ),
  'leaf held back under a route to its parent': keyed((a, b, draw) => {
    draw.note('needsTarget')
    return {
      source: { [a]: object({ name: text, role: maybe(secret) }) },
      target: { [b]: struct({ name: t.string, role: maybe(t.string) }) },
      steps: [M.route(a, b), draw.pick(Object.values(heldBack))(at(a, 'role'), at(b, 'role'))],
    }
  }),
  'group that is configured': carrying((conversion, a, b, draw) => {
    draw.note('group')
    const { from, via, to } = ifPresent(conversion)
    return { source: { [a]: from }, target: { [b]: maybe(to) }, steps: [M.group('open', M.route(a, ...via, b))] }
  }),
}

/** One step for all pieces: a mapping takes it once, as two would each route the same fields. */
const AUTO = M.auto()

/** A row in which `auto` finds `xName` from `x_name`. */
const folding = (draw) => {
  draw.note('needsTarget')
  const [stem, kind] = [draw.key('x'), draw.kind()]
  return { source: { [`${stem}_name`]: kind }, target: { [`${stem}Name`]: kind.codec }, steps: [AUTO] }
}

/** A piece that is a mapping of its own, as a finder would route the fields of other pieces too. */
const findingAlone = (start, finder, from, to) =>
  keyed((a, b) => {
    const source = object({ [from]: text })
    const target = t.type({ [to]: t.string })
    const inner = pipe(start(source.codec, target), M.discover(finder), M.build)
    return plainRoute(a, { from: source, via: [C.nested(inner)], to: target }, b)
  })
const open = (source) => M.from(source)

export const discoveries = {
  auto: folding,
  'auto, flattening': keyed((a, _, draw) => {
    draw.note('needsTarget')
    return { source: { [a]: object({ name: text }) }, target: { [`${a}Name`]: t.string }, steps: [AUTO] }
  }),
  'auto, using a mapping': keyed((a, b, draw) => {
    const { source, target, mapping } = mappingOf(draw, [draw.piece()], 'between')
    const from = object({ rows: list(source) })
    const to = t.type({ rows: t.array(target) })
    const inner = pipe(M.between(from.codec, to), M.auto({ using: [mapping] }), M.build)
    // Where the two types fit, auto copies and leaves the mapping unused.
    const fits = E.isRight(M.verify(pipe(M.between(from.codec, to), M.auto(), M.build)))
    const conversion = { from, via: [C.nested(inner)], to }
    return plainRoute(a, fits ? { from: source, via: [C.nested(mapping)], to: target } : conversion, b)
  }),
  folded: findingAlone(M.between, PathFinder.folded, 'a_b', 'aB'),
  exact: findingAlone(M.between, PathFinder.exact, 'name', 'name'),
  byName: findingAlone(
    M.between,
    PathFinder.byName((name) => `my_${name}`),
    'name',
    'my_name',
  ),
  convention: findingAlone(open, PathFinder.convention('camel'), 'first_name', 'firstName'),
  copyAll: findingAlone(open, PathFinder.copyAll, 'name', 'name'),
  combine: findingAlone(M.between, PathFinder.combine(PathFinder.exact, PathFinder.folded), 'a_b', 'aB'),
  withCheckPoints: findingAlone(M.between, pipe(PathFinder.exact, PathFinder.withCheckPoints(C.upper)), 'a', 'a'),
}

const prefixed = (prefix, fields) =>
  Object.fromEntries(Object.entries(fields).map(([key, field]) => [prefix + key, field]))

/** `M.shared` gives its argument back, so the argument says how both are printed. */
const shared = (step) =>
  M.shared(
    printedAs(
      () => `M.shared(${code(step)})`,
      (draft) => pipe(draft, step),
    ),
  )

export const fragments = {
  'include from and to': keyed((a, b, draw) => {
    const { source, target, mapping } = draw.mapping()
    return { source: { [a]: source }, target: { [b]: target }, steps: [M.include(mapping, { from: a, to: b })] }
  }),
  'include beside other fields': keyed((a, b, draw) => {
    const { source, target, mapping } = draw.mapping()
    if (!source.declared || 'id' in source.declared)
      return plainRoute(a, { from: source, via: [C.nested(mapping)], to: target }, b)
    const prefix = draw.pick(['', `${a}_`])
    const placement = prefix ? { prefix, to: b } : { to: b }
    return {
      source: prefixed(prefix, source.declared),
      target: { [b]: target },
      steps: [M.include(mapping, placement)],
    }
  }),
  shared: (draw) => {
    const piece = draw.piece()
    return { ...piece, steps: piece.steps.map((step) => (step === AUTO ? step : shared(step))) }
  },
}
