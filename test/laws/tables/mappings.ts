// Each row gives a mapping, the kind of its source and the codec of its target. See ../README.md.
import { asOne, copying, copyOf, joined, mappingOf, plainRoute, somePieces } from '../generator/assemble.js'
import { C, code, fromFile, M, P, pipe, printedAs, recursion, t } from '../generator/code.js'
import { id, list, literal, object, recursiveKind, secret, struct, tagged, text } from '../generator/kinds.js'

export const starts = {
  pieces: (draw) => mappingOf(draw, somePieces(draw)),
  'pieces and an id': (draw) => mappingOf(draw, [plainRoute('id', copyOf(id), 'id'), ...somePieces(draw)]),
}

/** A row that makes another mapping of a drawn one, between the same two codecs. */
const around = (wrap) => (draw) => {
  const inner = draw.mapping()
  return { ...inner, mapping: wrap(inner.mapping, inner, draw) }
}

/** The cases of a union: mappings whose sources have a literal under `tag`. */
const casesOf = (draw, tag) => {
  const shown = draw.key('b')
  const tagPiece = draw.pick([
    (name) => plainRoute(tag, copyOf(literal(name)), shown),
    (name) => ({
      source: { [tag]: literal(name) },
      target: { [shown]: t.literal(name) },
      steps: [M.constant(name, shown)],
    }),
  ])
  const cases = ['x', 'y'].map((name) => mappingOf(draw, [tagPiece(name), ...somePieces(draw)]))
  return {
    cases: cases.map(({ mapping }) => mapping),
    source: tagged(
      tag,
      cases.map(({ source }) => source),
    ),
    target: t.union(cases.map(({ target }) => target)),
  }
}

/** A mapping with a secret field, which `selection` must leave out. */
const selecting = (selection) => (draw) => {
  const pieces = somePieces(draw)
  const hidden = draw.key('b')
  // Without a codec, a field that is ignored is not in the target, and cannot be chosen.
  if (pieces.some(({ target = {} }) => Object.values(target).some((field) => field.maybe))) draw.note('needsTarget')
  const { source, mapping } = mappingOf(draw, [...pieces, plainRoute(draw.key('a'), copyOf(secret), hidden)])
  const shown = joined(pieces).target
  const options = selection(
    Object.keys(shown).map((key) => [key]),
    hidden,
  )
  return { source, target: struct(shown), mapping: pipe(mapping, M.configure(options)) }
}

export const combinators = {
  to: (draw) => {
    const conversion = draw.pick([
      copyOf(text),
      copyOf(list(object({ name: text }))),
      { from: text, via: [C.upper], to: t.string },
    ])
    return mappingOf(
      draw,
      [plainRoute(draw.key('a'), conversion, draw.key('b')), plainRoute(draw.key('a'), copyOf(text), draw.key('b'))],
      'to',
    )
  },
  custom: (draw) => {
    const conversion = draw.conversion()
    const [a, b] = [draw.key('a'), draw.key('b')]
    const source = object({ [a]: conversion.from })
    const target = t.type({ [b]: conversion.to })
    const inner = pipe(M.between(source.codec, target), M.route(a, asOne(conversion), b), M.build)
    return { source, target, mapping: M.custom(source.codec, target, C.nested(inner)) }
  },
  extend: around((mapping) => pipe(M.extend(mapping), M.build)),
  'extend, with more fields': (draw) => {
    const [base, more] = [draw.piece(), draw.piece()]
    const { mapping } = mappingOf(draw, [base], 'between')
    const whole = joined([base, more])
    const [source, target] = [object(whole.source), struct(whole.target)]
    return {
      source,
      target,
      mapping: pipe(M.extend(mapping, { source: source.codec, target }), ...more.steps, M.build),
    }
  },
  'include, as all there is': around((mapping, { source, target }) =>
    pipe(M.between(source.codec, target), M.include(mapping), M.build),
  ),
  'compose, then a copy': around((mapping, { target }) => pipe(mapping, M.compose(copying(target)))),
  'compose, after a copy': around((mapping, { source }) => pipe(copying(source.codec), M.compose(mapping))),
  'compose, then a box': (draw) => {
    const { source, target, mapping } = draw.mapping()
    const box = draw.key('b')
    const boxing = pipe(M.from(target), M.route(P.whole, box), M.build)
    return { source, target: t.type({ [box]: target }), mapping: pipe(mapping, M.compose(boxing)) }
  },
  match: (draw) => {
    const tag = draw.key('tag')
    const {
      cases: [x, y],
      ...ends
    } = casesOf(draw, tag)
    return { ...ends, mapping: M.match(tag, { x, y }) }
  },
  'match, in a file': (draw) => {
    const tag = draw.key('tag')
    const {
      cases: [x, y],
      ...ends
    } = casesOf(draw, tag)
    return {
      ...ends,
      mapping: fromFile({ version: 1, match: { tag, cases: { x: 'x', y: 'y' } } }, { mappings: { x, y } }),
    }
  },
  'match with a fallback': (draw) => {
    const tag = draw.key('tag')
    const {
      cases: [x, fallback],
      ...ends
    } = casesOf(draw, tag)
    return { ...ends, mapping: M.match(tag, { x }, { fallback }) }
  },
  'match, into one flat target': (draw) => {
    const [tag, kind, card, bank] = ['tag', 'b', 'b', 'b'].map(draw.key)
    const target = t.type({
      [kind]: t.string,
      [card]: t.union([t.string, t.null]),
      [bank]: t.union([t.string, t.null]),
    })
    const members = [card, bank].map((own) => object({ [tag]: literal(own), [own]: text }))
    const caseOf = ({ codec }, own, other) =>
      pipe(M.between(codec, target), M.constant(own, kind), M.route(own, own), M.constant(null, other), M.build)
    const cases = { [card]: caseOf(members[0], card, bank), [bank]: caseOf(members[1], bank, card) }
    return { source: tagged(tag, members), target, mapping: M.match(tag, cases) }
  },
  firstOf: (draw) => {
    const { cases, source, target } = casesOf(draw, draw.key('tag'))
    // The manual asks for the whole input of `firstOf` in a patch.
    return { source: { ...source, isWhole: true }, target, mapping: M.firstOf(...cases) }
  },
  lazy: around((mapping) =>
    M.lazy(
      printedAs(
        () => `() => ${code(mapping)}`,
        () => mapping,
      ),
    ),
  ),
  'lazy, for a tree': (draw) => {
    const [name, kids, title, items] = ['a', 'a', 'b', 'b'].map(draw.key)
    const source = recursiveKind('Folder', (self) => object({ [name]: text, [kids]: list(self) }))
    const target = recursion('Menu', (self) => t.type({ [title]: t.string, [items]: t.array(self) }))
    const again = M.lazy(
      printedAs(
        () => '() => itself',
        () => mapping,
      ),
    )
    const anew = C.map((node) => ({ ...node }))
    const atEachLevel = draw.pick([
      [M.build],
      [M.after(C.twoWay(anew, anew)), M.build],
      [M.before(C.twoWay(anew, anew)), M.build],
      [M.build, M.compose(pipe(M.between(target, target), M.route(title, title), M.route(items, items), M.build))],
    ])
    const mapping = pipe(
      M.between(source.codec, target),
      M.route(name, title),
      M.route(kids, C.each(C.nested(again)), items),
      ...atEachLevel,
    )
    return { source, target, mapping }
  },
  configure: around((mapping, _, draw) =>
    pipe(
      mapping,
      M.configure(
        draw.pick([{ groups: ['open'], context: { rate: 3 } }, { limits: { errors: 50 } }, { cycles: 'preserve' }]),
      ),
    ),
  ),
  except: selecting((_, hidden) => ({ except: [hidden] })),
  only: selecting((shown) => ({ only: shown })),
}
