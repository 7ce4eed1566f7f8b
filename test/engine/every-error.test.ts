// One run reports every error: a bad part of a list, record or union does not hide what is wrong with the good parts.
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { toProblem } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

const Member = t.type({ mail: t.string, age: t.number })
const toMember = pipe(M.from(Member), M.auto(), M.route('mail', C.email, 'mail'), M.build)
const members = C.each(C.nested(toMember))
const from = (props, ...steps) => pipe(M.from(t.type(props)), ...steps, M.build)
const sources = (result) => left(result).map(({ source }) => source.join('.'))

const good = { mail: 'ida@example.com', age: 30 }
const wrongType = { ...good, age: '30' }
const wrongValue = { ...good, mail: 'ida' }

describe('in a list', () => {
  const team = t.array(Member)
  const mails = C.each(C.email)
  const ways = {
    'a nested mapping': [team, M.route('team', members, 'team')],
    'a wildcard': [team, M.route('team.*.mail', mails, 'mails')],
    'a wildcard, joined': [team, M.route('team.*.mail', mails, C.join(','), 'mails')],
    'wildcards at both ends': [team, M.route('team.*.mail', mails, 'out.*.to'), M.route('team.*.age', 'out.*.age')],
    'two wildcards to two lists': [team, M.route('team.*.mail', mails, 'mails'), M.route('team.*.age', 'ages')],
    'a wildcard over a list that may be null': [K.nullable(team), M.route('team.*.mail', C.ifPresent(mails), 'mails')],
    'nonEmpty first': [team, M.route('team', C.nonEmpty, members, 'team')],
    'orElse first': [K.nullable(team), M.route('team', C.orElse([]), members, 'team')],
    'a fallback with items': [K.nullable(team), M.route('team', C.orElse([good]), members, 'team')],
    'required first': [K.nullable(team), M.route('team', C.required, members, 'team')],
    'a compute beside it': [team, M.route('team', members, 'team'), M.compute(({ team }) => team.length, 'size')],
    'a second route beside it': [team, M.route('team', members, 'team'), M.route('team.0.age', 'first')],
    'a list that must not be empty': [K.nonEmptyArray(Member), M.route('team', members, 'team')],
    'a list with a default': [K.withDefault(team, []), M.route('team', members, 'team')],
    'a list in an Option': [K.option(team), M.route('team', C.ifSome(members), 'team')],
    'one or many': [t.union([Member, team]), M.route('team', C.toList, members, 'team')],
    'a refined list': [t.refinement(team, () => true), M.route('team', members, 'team')],
    'a union with text': [t.union([t.string, team]), M.route('team.*.mail', C.ifPresent(mails), 'mails')],
  }
  const member = fc.constantFrom(good, good, wrongType, wrongValue, { mail: 'ida', age: null }, { mail: 1, age: 2 }, 7)
  const badPaths = (one) =>
    typeof one === 'number' ? [''] : [one.mail !== good.mail && '.mail', typeof one.age !== 'number' && '.age']

  it.each(Object.entries(ways))('each bad value gives one error, by %s', (_, [codec, ...steps]) => {
    const mapping = from({ team: codec }, ...steps)
    let mixed = 0
    fc.assert(
      fc.property(fc.array(member, { minLength: 1, maxLength: 8, size: 'max' }), (team) => {
        const expected = team.flatMap((one, at) =>
          badPaths(one).flatMap((key) => (key === false ? [] : `team.${at}${key}`)),
        )
        const result = mapping.decode({ team })
        expect(E.isRight(result) ? [] : sources(result).sort()).toEqual(expected.sort())
        if (team.includes(wrongType) && team.includes(wrongValue)) mixed++
      }),
    )
    expect(mixed).toBeGreaterThan(5)
  })

  it('an error in a good item has both of its paths', () => {
    const mapping = from({ team }, M.route('team', C.nonEmpty, members, 'staff'))
    expect(faults(mapping.decode({ team: [wrongType, wrongValue] }))).toEqual([
      'invalid_type team.0.age -> staff.0.age',
      'invalid_value team.1.mail -> staff.1.mail',
    ])
  })

  it('one each does not hide the next', () => {
    const mapping = from(
      { tags: t.array(t.string) },
      M.route('tags', C.each(C.nonEmpty), C.each(C.maxLength(2)), 'tags'),
    )
    expect(sources(mapping.decode({ tags: ['', 'ok', 'long', 4] }))).toEqual(['tags.3', 'tags.0', 'tags.2'])
    expect(sources(mapping.decode({ tags: ['', 'ok', 'long'] }))).toEqual(['tags.0', 'tags.2'])
  })

  it('a list that is too long says so beside its bad item', () => {
    const mapping = from({ team }, M.route('team', C.maxLength(1), members, 'team'))
    expect(sources(mapping.decode({ team: [wrongType, wrongValue] }))).toEqual(['team.0.age', 'team'])
  })

  it('a message of your own is kept', () => {
    const mapping = from(
      { tags: t.array(t.string) },
      M.route('tags', C.withMessage(C.each(C.nonEmpty), 'leer'), 'tags'),
    )
    expect(left(mapping.decode({ tags: [1, ''] })).map(({ message }) => message)).toEqual([
      'expected string, received number',
      'leer',
    ])
  })

  it('the limit counts each error once', () => {
    const mapping = M.configure({ limits: { errors: 4 } })(from({ team }, M.route('team', C.nonEmpty, members, 'team')))
    const codes = (team) => left(mapping.decode({ team })).map(({ code }) => code)
    expect(codes([wrongType, wrongType, wrongType, wrongValue])).not.toContain('too_many_errors')
    expect(codes([wrongType, wrongType, wrongType, wrongValue, wrongValue]).slice(4)).toEqual(['too_many_errors'])
  })
})

describe('elsewhere', () => {
  const both = { mail: 'ida', age: '30' }
  const Card = t.type({ kind: t.literal('card'), ...Member.props })
  const Cash = t.type({ kind: t.literal('cash'), till: t.number })
  const copy = (codec, ...steps) => pipe(M.from(codec), M.auto(), ...steps, M.build)
  const byKind = M.match('kind', { card: copy(Card, M.route('mail', C.email, 'mail')), cash: copy(Cash) })
  const whole = M.compute(() => 1, 'one')

  it.each([
    [
      'a record',
      t.record(t.string, Member),
      { k: both },
      'v.k',
      M.route('v', C.values(C.nested(toMember)), 'v'),
      whole,
    ],
    [
      'a key of a record',
      t.record(t.string, Member),
      { k: both },
      'v.k',
      M.route('v.k.mail', C.ifPresent(C.email), 'v'),
    ],
    [
      'a wildcard over a record',
      t.record(t.string, Member),
      { k: both },
      'v.k',
      M.route('v.*.mail', C.each(C.email), 'v'),
    ],
    ['a Set', K.set(Member), new Set([both]), 'v.0', M.route('v', members, 'v')],
    ['a tuple', t.tuple([Member]), [both], 'v.0', M.route('v.0.mail', C.email, 'v')],
    ['an object beside a compute', Member, both, 'v', M.route('v', C.nested(toMember), 'v'), whole],
    ['a union', t.union([Card, Cash]), { kind: 'card', ...both }, 'v', M.route('v.mail', C.ifPresent(C.email), 'v')],
    ['a match', t.union([Card, Cash]), { kind: 'card', ...both }, 'v', M.route('v', C.nested(byKind), 'v')],
    [
      'a match beside a compute',
      t.union([Card, Cash]),
      { kind: 'card', ...both },
      'v',
      M.route('v', C.nested(byKind), 'v'),
      whole,
    ],
  ])('%s', (_, codec, v, at, ...steps) => {
    expect(sources(from({ v: codec }, ...steps).decode({ v }))).toEqual([`${at}.age`, `${at}.mail`])
  })
})

it('a form reports a bad value beside a bad type in one list', () => {
  const Form = K.form(t.type({ team: t.array(t.type({ mail: t.string, role: t.literal('dev') })) }))
  const mapping = pipe(
    M.from(Form),
    M.route('team', C.nonEmpty, 'team'),
    M.route('team.*.mail', C.each(C.email), 'mails'),
    M.build,
  )
  const form = new URLSearchParams('team[0][mail]=a@b.co&team[0][role]=boss&team[1][mail]=ida&team[1][role]=dev')
  expect(sources(mapping.decode(form))).toEqual(['team.0.role', 'team.1.mail'])
})

describe('what does not run', () => {
  const watched = () => {
    const seen = []
    return [seen, C.map((value) => (seen.push(value), value))]
  }
  const team = [wrongType, good]

  it('a function is given good items only, once each', () => {
    const [seen, watch] = watched()
    left(from({ team: t.array(Member) }, M.route('team', C.nonEmpty, C.each(watch), watch, 'team')).decode({ team }))
    expect(seen).toEqual([good])
  })

  it('nor any item, after a check of your own on the whole list', () => {
    const [seen, watch] = watched()
    const guard = C.refine(() => true, 'never')
    left(from({ team: t.array(Member) }, M.route('team', guard, C.each(watch), 'team')).decode({ team }))
    expect(seen).toEqual([])
  })

  it('a route whose field a group has taken reports nothing', () => {
    const mapping = from(
      { team: t.array(Member) },
      M.route('team', members, 'out'),
      M.group('brief', M.constant([], 'out')),
    )
    const brief = M.configure({ groups: ['brief'] })(mapping)
    expect(right(brief.decode({ team: [wrongValue] }))).toEqual({ out: [] })
    expect(sources(brief.decode({ team: [wrongType, wrongValue] }))).toEqual(['team.0.age'])
    expect(sources(mapping.decode({ team: [wrongType, wrongValue] }))).toEqual(['team.0.age', 'team.1.mail'])
  })
})

describe('half of an object that may be left out', () => {
  const Span = t.type({ start: t.number, end: t.number })
  const Flat = t.partial({ from: t.number, until: t.number })
  const spanAt = (Target, at) =>
    pipe(M.between(Flat, Target), M.route('from', `${at}.start`), M.route('until', `${at}.end`), M.build)

  it.each([
    ['optional', t.partial({ span: Span }), 'span'],
    ['nullable', t.type({ span: K.nullable(Span) }), 'span'],
    ['inside an optional one', t.partial({ trip: t.type({ span: Span }) }), 'trip.span'],
  ])("is the caller's fault, at the missing key: %s", (_, Target, at) => {
    const result = spanAt(Target, at).decode({ from: 1 })
    expect(faults(result)).toEqual([`missing until -> ${at}.end`])
    expect(toProblem(result.left)).toMatchObject({ status: 422, errors: [{ pointer: '#/until' }] })
  })

  it("a required field of a required object is still the mapping's", () => {
    expect(faults(spanAt(t.type({ span: Span }), 'span').decode({ from: 1 }))).toEqual([
      'invalid_target until -> span.end',
    ])
  })

  it("and so is a field that a function's result lacks", () => {
    const Target = t.partial({ trip: t.type({ span: Span }) })
    const mapping = pipe(
      M.between(Flat, Target),
      M.route(
        'from',
        C.map((start) => ({ start })),
        'trip.span',
      ),
      M.build,
    )
    expect(left(mapping.decode({ from: 1 }))).toMatchObject([{ code: 'invalid_target' }])
  })
})
