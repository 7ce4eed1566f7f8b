// Each row gives a piece: source fields, target fields, and the steps that lead from the ones to the others. These rows
// vary the points at the ends of a route. See ../README.md.
import { Traversable } from 'fp-ts/lib/ReadonlyArray.js'
import { asOne, at, ifPresent, plainRoute } from '../generator/assemble.js'
import { C, K, L, M, Op, P, pipe, printedAs, T, t, Tr } from '../generator/code.js'
import {
  digit,
  id,
  leaf,
  list,
  maybe,
  nullable,
  object,
  oneOf,
  record,
  secret,
  struct,
  text,
  word,
} from '../generator/kinds.js'

export const ODD_KEYS = ['a.b', '"', '\\', '\n', '`${x}`', '*/', '\u2028', ' ']

/** A row that is handed a conversion and two new keys. */
export const carrying = (row) => (draw) => row(draw.conversion(), draw.key('a'), draw.key('b'), draw)

/** A row that is handed two new keys. */
export const keyed = (row) => (draw) => row(draw.key('a'), draw.key('b'), draw)

class Note {
  shout() {
    return `${this.body}!`
  }
  setBody(body) {
    this.body = body
  }
}
printedAs(() => 'Note', Note)
printedAs(() => 'Traversable', Traversable)

export const plainRoutes = { route: carrying((conversion, a, b) => plainRoute(a, conversion, b)) }

export const paths = {
  'odd keys': carrying((conversion, a, b, draw) =>
    plainRoute(a + draw.pick(ODD_KEYS), conversion, draw.pick(ODD_KEYS) + b),
  ),
  'optional field': carrying((conversion, a, b) => {
    const { from, via, to } = ifPresent(conversion)
    return { source: { [a]: maybe(from) }, target: { [b]: maybe(to) }, steps: [M.route(a, ...via, b)] }
  }),
  'default for an optional field': keyed((a, b) => ({
    source: { [a]: maybe(text) },
    target: { [b]: t.string },
    steps: [M.route(a, C.orElse('default'), b)],
  })),
  'default in the codec': keyed((a, b, draw) => {
    const codec = draw.pick([T.withFallback(t.string, 'default'), T.fromNullable(t.string, 'default')])
    return { source: { [a]: oneOf(codec, 'ab', 'cd', undefined) }, target: { [b]: t.string }, steps: [M.route(a, b)] }
  }),
  'made absent': keyed((a, b, draw) => {
    draw.excuse(b, 'absent')
    const check = draw.pick([C.blankToAbsent, C.keepIf((value) => value !== '')])
    return {
      source: { [a]: oneOf(t.string, '', 'ab', 'cd') },
      target: { [b]: maybe(t.string) },
      steps: [M.route(a, check, b)],
    }
  }),
  'read twice': carrying(({ from, via, to }, a, b, draw) => {
    const again = draw.key('b')
    return {
      source: { [a]: from },
      target: { [b]: to, [again]: to },
      steps: [M.route(a, ...via, b), M.route(a, ...via, again)],
    }
  }),
  flatten: carrying(({ from, via, to }, a, b, draw) => {
    const other = draw.key('b')
    return {
      source: { [a]: object({ one: from, two: text }) },
      target: { [b]: to, [other]: t.string },
      steps: [M.route(at(a, 'one'), ...via, b), M.route(at(a, 'two'), other)],
    }
  }),
  unflatten: carrying(({ from, via, to }, a, b, draw) => {
    const other = draw.key('a')
    return {
      source: { [a]: from, [other]: digit },
      target: { [b]: t.type({ one: to, two: t.number }) },
      steps: [M.route(a, ...via, at(b, 'one')), M.route(other, at(b, 'two'))],
    }
  }),
  'nullable parent at both ends': carrying((conversion, a, b, draw) => {
    draw.note('needsTarget')
    const { from, via, to } = ifPresent(conversion)
    return {
      source: { [a]: nullable(object({ city: from, zip: text })) },
      target: { [b]: K.nullable(t.type({ town: to, code: t.string })) },
      steps: [M.route(at(a, 'city'), ...via, at(b, 'town')), M.route(at(a, 'zip'), at(b, 'code'))],
    }
  }),
  'optional parent at both ends': keyed((a, b, draw) => {
    draw.note('needsTarget')
    return {
      source: { [a]: maybe(object({ city: text, zip: maybe(digit) })) },
      target: { [b]: maybe(struct({ town: t.string, code: maybe(t.number) })) },
      steps: [M.routes({ [at(b, 'town')]: at(a, 'city'), [at(b, 'code')]: at(a, 'zip') })],
    }
  }),
  'nullable parent to a column': keyed((a, b, draw) => {
    const [codec, ...via] = draw.pick([[K.nullable(t.string), C.orElse(null)], [maybe(t.string)]])
    return {
      source: { [a]: nullable(object({ city: text })) },
      target: { [b]: codec },
      steps: [M.route(at(a, 'city'), ...via, b)],
    }
  }),
  'column to a nullable parent': keyed((a, b, draw) => {
    draw.note('needsTarget')
    return {
      source: { [a]: nullable(text) },
      target: { [b]: K.nullable(t.type({ city: t.string })) },
      steps: [M.route(a, C.orElse(undefined), at(b, 'city'))],
    }
  }),
  'leaf over its parent': keyed((a, b) => ({
    source: { [a]: object({ one: text, two: text }) },
    target: { [b]: t.type({ one: t.string, two: t.string }) },
    steps: [M.route(a, b), M.route(at(a, 'two'), C.upper, at(b, 'two'))],
  })),
  index: keyed((a, b, draw) => {
    const other = draw.key('b')
    const pair = leaf(t.tuple([t.string, t.number]), (dice) => [text.sample(dice), digit.sample(dice)])
    return {
      source: { [a]: pair },
      target: { [b]: t.string, [other]: t.number },
      steps: [M.route(at(a, '0'), b), M.route(at(a, '1'), other)],
    }
  }),
  'first element': keyed((a, b) => ({
    source: { [a]: list(word) },
    target: { [b]: maybe(t.string) },
    steps: [M.route(at(a, '0'), b)],
  })),
  wildcards: carrying((conversion, a, b, draw) => {
    const via = conversion.via.length > 0 ? [C.each(asOne(conversion))] : []
    const [name, label] = draw.pick([
      ['name', text],
      ['id', id],
    ])
    return {
      source: { [a]: list(object({ [name]: label, sku: conversion.from })) },
      target: { [b]: t.array(t.type({ [name]: t.string, code: conversion.to })) },
      steps: [M.route(at(a, '*', name), at(b, '*', name)), M.route(at(a, '*', 'sku'), ...via, at(b, '*', 'code'))],
    }
  }),
  'wildcards with a constant': keyed((a, b) => ({
    source: { [a]: list(object({ sku: text, cost: maybe(secret) })) },
    target: { [b]: t.array(t.type({ code: t.string, unit: t.string })) },
    steps: [M.route(at(a, '*', 'sku'), at(b, '*', 'code')), M.constant('piece', at(b, '*', 'unit'))],
  })),
  'wildcards in wildcards': keyed((a, b) => ({
    source: { [a]: list(object({ parts: list(object({ sku: text })) })) },
    target: { [b]: t.array(t.type({ bits: t.array(t.type({ code: t.string })) })) },
    steps: [M.route(at(a, '*', 'parts', '*', 'sku'), at(b, '*', 'bits', '*', 'code'))],
  })),
  'a wildcard over a record': carrying((conversion, a, b) => ({
    source: { [a]: record(object({ sku: conversion.from, cost: maybe(secret) })) },
    target: { [b]: t.array(conversion.to) },
    steps: [M.route(at(a, '*', 'sku'), ...(conversion.via.length > 0 ? [C.each(asOne(conversion))] : []), b)],
  })),
  'wildcards from a record to a list': keyed((a, b) => ({
    source: { [a]: record(object({ sku: text, size: digit })) },
    target: { [b]: t.array(t.type({ code: t.string, size: t.number })) },
    steps: [M.route(at(a, '*', 'sku'), at(b, '*', 'code')), M.route(at(a, '*', 'size'), at(b, '*', 'size'))],
  })),
  'one value to a wildcard': keyed((a, b) => ({
    source: { [a]: maybe(text) },
    target: { [b]: t.array(t.type({ value: t.string, kind: t.string })) },
    steps: [M.route(a, at(b, '*', 'value')), M.constant('main', at(b, '*', 'kind'))],
  })),
  'wildcards to columns': keyed((a, b, draw) => {
    const other = draw.key('b')
    return {
      source: { [a]: list(object({ who: text, role: text })) },
      target: { [b]: t.array(t.string), [other]: t.array(t.string) },
      steps: [M.route(at(a, '*', 'who'), b), M.route(at(a, '*', 'role'), other)],
    }
  }),
}

export const points = {
  'P.lens': carrying(({ from, via, to }, a, b) => ({
    source: { [a]: from },
    target: { [b]: to },
    steps: [M.route(P.lens(a), ...via, P.lens(b))],
  })),
  'P.optional': keyed((a, b) => ({
    source: { [a]: maybe(text) },
    target: { [b]: maybe(t.string) },
    steps: [M.route(P.optional(a), b)],
  })),
  'P.firstOf': keyed((a, b, draw) => {
    const other = draw.key('a')
    return {
      source: { [a]: maybe(text), [other]: maybe(word) },
      target: { [b]: maybe(t.string) },
      steps: [M.route(P.firstOf(a, other), b)],
    }
  }),
  'P.method': keyed((a, b) => {
    const source = object({ body: text }, K.instance(Note, { body: t.string }, 'bare'))
    const inner = pipe(M.from(source.codec), M.route('body', 'body'), M.route(P.method('shout'), 'loud'), M.build)
    return plainRoute(a, { from: source, via: [C.nested(inner)], to: t.type({ body: t.string, loud: t.string }) }, b)
  }),
  'P.setter': keyed((a, b) => {
    const source = object({ title: text, memo: text })
    const to = K.instance(Note, { title: t.string, body: t.union([t.string, t.undefined]) }, 'bare')
    const inner = pipe(
      M.between(source.codec, to),
      M.route('title', 'title'),
      M.route('memo', P.setter('setBody')),
      M.build,
    )
    return plainRoute(a, { from: source, via: [C.nested(inner)], to }, b)
  }),
  'own optic as the source': keyed((a, b) => ({
    source: { [a]: text },
    target: { [b]: t.string },
    steps: [M.route(pipe(L.id(), L.prop(a)), b)],
  })),
  'own optic through a nullable parent': keyed((a, b) => ({
    source: { [a]: nullable(object({ city: text })) },
    target: { [b]: maybe(t.string) },
    steps: [M.route(pipe(L.id(), L.prop(a), L.fromNullable, Op.prop('city')), b)],
  })),
  'own traversal': carrying((conversion, a, b) => ({
    source: { [a]: list(object({ sku: conversion.from })) },
    target: { [b]: t.array(conversion.to) },
    steps: [M.route(pipe(L.id(), L.prop(a), L.traverse(Traversable), Tr.prop('sku')), C.each(asOne(conversion)), b)],
  })),
  // In a mapping of its own, since such an optic counts as reading or writing every field beside it.
  'own optic that is no path': keyed((a, b, draw) => {
    draw.excuse(b, 'stale')
    const shifted = pipe(
      L.id(),
      L.prop('n'),
      L.imap(
        (n) => n + 1,
        (n) => n - 1,
      ),
    )
    const [from, to] = [object({ n: digit }), t.type({ n: t.number })]
    const step = draw.pick([M.route(shifted, 'n'), M.route('n', shifted)])
    const inner = pipe(M.between(from.codec, to), step, M.build)
    return { source: { [a]: from }, target: { [b]: to }, steps: [M.route(a, C.nested(inner), b)] }
  }),
  'own optic as the target': keyed((a, b, draw) => {
    draw.note('needsTarget')
    return { source: { [a]: text }, target: { [b]: t.string }, steps: [M.route(a, pipe(L.id(), L.prop(b)))] }
  }),
}
