import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'

const User = t.type({ name: t.string, password: t.string })
const copy = pipe(M.from(User), M.auto(), M.build)
const input = { name: 'Ida', password: 'x' }
const sound = { name: 'users', codec: User, load: () => TE.right(input) }
const withStep = (step) => pipe(M.from(User), step, M.build)
const withLoad = (step) => pipe(M.from(User), step, A.build)
const loading = (source) => withLoad(M.route('name', A.lookup(source), 'user'))

describe('an unknown option is a fault', () => {
  it.each(
    Object.entries({
      configure: (slip) => M.configure(slip)(copy),
      limits: (slip) => M.configure({ limits: slip })(copy),
      auto: (slip) => withStep(M.auto(slip)),
      include: (slip) => withStep(M.include(copy, slip)),
      extend: (slip) => M.build(M.extend(copy, slip)),
      'A.source': (slip) => loading(A.source({ ...sound, ...slip })),
      'A.batchSource': (slip) => loading(A.batchSource({ ...sound, ...slip })),
      'A.cache': (slip) => loading(A.source({ ...sound, cache: A.cache(slip) })),
      'A.fallback': (slip) => loading(A.fallback(A.source(sound), slip)(A.source(sound))),
      'A.include': (slip) => withLoad(A.include('name', A.source(sound), copy, slip)),
      'A.checkPoint': (slip) => withLoad(M.route('name', A.checkPoint(TE.right, slip), 'name')),
      'A.supervise': (slip) => A.supervise(slip)(loading(A.source(sound))),
    }),
  )('in %s', (_, make) => {
    right(M.verify(make({})))
    expect(left(M.verify(make({ colour: 1 })))).toMatchObject([
      { code: 'invalid_mapping', message: expect.stringContaining('there is no option "colour"') },
    ])
  })

  it('in Lineage, which then tells nothing', () => {
    expect(Lineage.sourcesOf(copy, 'name', {})).toEqual([['name']])
    expect(Lineage.sourcesOf(copy, 'name', { opaqe: 'skip' })).toEqual([])
    expect(Lineage.toTable(copy, { fromat: 'markdown' })).toContain('did you mean "format"?')
    expect(Lineage.toTable(copy, { format: 'html' })).toContain("expected 'text' or 'markdown' as format")
  })

  it('so a slip for except lets no field out', () => {
    expect(left(M.configure({ exept: ['password'] })(copy).decode(input))[0].message).toContain('"except"?')
    expect(left(M.configure(new Map([['except', ['password']]]))(copy).decode(input))[0].code).toBe('invalid_mapping')
    expect(left(M.configure({ except: 'password' })(copy).decode(input))[0].message).toContain('a list of paths')
  })
})

describe("the name of a user's function", () => {
  const Source = t.type({ place: t.type({ city: t.string, zip: t.string }) })
  const observe = (name) => {
    const fn = Object.defineProperty(({ zip, city }) => `${zip} ${city}`, 'name', { value: name })
    const mapping = pipe(M.from(Source), M.route('place', C.map(fn), 'label'), M.build)
    const patched = M.partial(mapping).decode({ place: { city: 'Ulm' } })
    return [
      E.isRight(patched) ? patched.right : patched.left.map(({ code, source }) => ({ code, source })),
      Lineage.sourcesOf(mapping, 'label'),
      E.isRight(M.reverse(mapping)),
    ]
  }

  it.each(['annotate', 'required', 'chain', 'twoWay', 'toOption', 'discover', 'nested', 'at', 'filter', 'flatten'])(
    'changes nothing when it is %s',
    (name) => expect(observe(name)).toEqual(observe('caption')),
  )
})
