import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const Node = t.recursion('Node', () =>
  t.intersection([t.type({ name: t.string, kids: t.array(Node) }), t.partial({ next: Node })]),
)
const Out = t.recursion('Out', () =>
  t.intersection([t.type({ title: t.string, kids: t.array(Out) }), t.partial({ next: Out })]),
)
const Same = t.recursion('Same', () =>
  t.intersection([t.type({ name: t.string, kids: t.array(Same) }), t.partial({ next: Same })]),
)

const recursive = (...steps) => {
  const self = C.nested(M.lazy(() => mapping))
  const mapping = pipe(
    M.between(Node, Out),
    M.route('name', 'title'),
    M.route('kids', C.each(self), 'kids'),
    M.route('next', C.ifPresent(self), 'next'),
    ...steps,
    M.build,
  )
  return mapping
}
const mappings = {
  'a lazy mapping': recursive(),
  'a lazy mapping that reads its whole source': recursive(
    M.when(({ name }) => name === '', M.constant('none', 'title')),
  ),
  'a strict lazy mapping': recursive(M.strict),
  'auto on a recursive codec': pipe(M.between(Node, Same), M.auto(), M.build),
}

const node = (name, kids = []) => ({ name, kids })
const chain = (length) => Array.from({ length: length - 1 }).reduce((next) => ({ ...node('n'), next }), node('n'))
const family = () => {
  const root = node('root', [node('a'), node('b')])
  for (const kid of root.kids) kid.next = root
  return frozen(root)
}

describe.each(Object.entries(mappings))('%s', (_, mapping) => {
  const under = (options) => M.configure(options)(mapping)

  it('gives an error deep inside its whole path', () => {
    expect(left(mapping.decode(node('a', [node('b'), { ...node('c'), next: node(1) }])))).toMatchObject([
      { source: ['kids', 1, 'next', 'name'], target: ['kids', 1, 'next', expect.any(String)] },
    ])
  })

  it('refuses a cycle where it closes', () => {
    expect(left(mapping.decode(family())).map(({ code, source }) => [code, ...source])).toEqual([
      ['cycle', 'kids', 0, 'next'],
      ['cycle', 'kids', 1, 'next'],
    ])
  })

  it('takes a shared reference for no cycle, in linear time', () => {
    const diamond = Array.from({ length: 100 }).reduce((kid) => node('n', [kid, kid]), node('leaf'))
    expect(right(mapping.decode(diamond)).kids[1].kids[0].kids).toHaveLength(2)
  })

  it('rebuilds a cycle with identity', () => {
    const input = family()
    const root = right(under({ cycles: 'preserve' }).decode(input))
    expect([root.kids[0].next === root, root.kids[1].next === root, root === input, Object.keys(root).length]).toEqual([
      true,
      true,
      false,
      2,
    ])
  })

  it('cuts recursion short at maxDepth, cycles too', () => {
    const shape = ({ kids, next }) => [kids.map(shape), next && shape(next)]
    const tree = { ...node('a', [node('b', [node('c')])]), next: chain(3) }
    const leaf = [[], undefined]
    expect(shape(right(under({ maxDepth: 1 }).decode(tree)))).toEqual([[leaf], leaf])
    expect(shape(right(under({ maxDepth: 0 }).decode(tree)))).toEqual(leaf)
    expect(shape(right(under({ maxDepth: 2 }).decode(family())))).toEqual([
      [
        [[], leaf],
        [[], leaf],
      ],
      undefined,
    ])
  })

  it('still checks what maxDepth cuts', () => {
    expect(left(under({ maxDepth: 1 }).decode(node('a', [node('b', [node('c', [node(1)])])])))).toMatchObject([
      { source: ['kids', 0, 'kids', 0, 'kids', 0, 'name'] },
    ])
  })

  it('goes as deep as the limit, and no deeper', () => {
    right(mapping.decode(chain(512)))
    expect(left(mapping.decode(chain(513))).map(({ code }) => code)).toEqual(['too_deep'])
    expect([3, 4].map((length) => under({ limits: { depth: 3 } }).decode(chain(length))._tag)).toEqual([
      'Right',
      'Left',
    ])
  })

  it('is too deep, not a crash, when the limit is past the stack', () => {
    expect(left(under({ limits: { depth: Infinity } }).decode(chain(100_000))).map(({ code }) => code)).toEqual([
      'too_deep',
    ])
  })

  it('keeps its own cycles and maxDepth when nested', () => {
    const around = (inner) => pipe(M.from(t.type({ root: Node })), M.route('root', C.nested(inner), 'root'), M.build)
    const { root } = right(around(under({ cycles: 'preserve' })).decode({ root: family() }))
    expect(root.kids[0].next).toBe(root)
    expect(right(around(under({ maxDepth: 1 })).decode({ root: family() })).root.kids.map(({ next }) => next)).toEqual([
      undefined,
      undefined,
    ])
  })
})

describe('identity', () => {
  const Author = t.recursion('Author', () => t.type({ name: t.string, books: t.array(Book) }))
  const Book = t.type({ title: t.string, author: Author })
  const library = () => {
    const author = { name: 'a', books: [] }
    author.books.push({ title: 'x', author }, { title: 'y', author })
    return author
  }
  const preserving = (Writer, Work) => {
    const book = pipe(
      M.between(Book, Work),
      M.route('title', 'title'),
      M.route('author', C.nested(M.lazy(() => author)), 'by'),
      M.build,
    )
    const author = pipe(
      M.between(Author, Writer),
      M.route('name', 'name'),
      M.route('books', C.each(C.nested(book)), 'works'),
      M.build,
    )
    return [author, book].map(M.configure({ cycles: 'preserve' }))
  }

  it('holds across two mappings, from either end', () => {
    const Writer = t.recursion('Writer', () => t.type({ name: t.string, works: t.array(Work) }))
    const Work = t.type({ title: t.string, by: Writer })
    const [author, book] = preserving(Writer, Work)
    const writer = right(author.decode(library()))
    const work = right(book.decode(library().books[1]))
    expect([writer.works[1].by === writer, work.by.works[1] === work]).toEqual([true, true])
  })

  class Person {
    #works
    name = ''
    getWorks() {
      return this.#works
    }
    setWorks(works) {
      this.#works = works
    }
  }
  const withPerson = (construct) => {
    const Writer = t.recursion('Writer', () => K.instance(Person, { name: t.string, works: t.array(Work) }, construct))
    const Work = t.type({ title: t.string, by: Writer })
    return preserving(Writer, Work)[0].decode(library())
  }

  it('holds for a class with private state and setters', () => {
    const person = right(withPerson('setters'))
    expect(person.getWorks()[0].by).toBe(person)
  })

  it('is refused where only a factory can make the class', () => {
    const factory = ({ works }) => {
      const person = new Person()
      person.setWorks(works)
      return person
    }
    expect(faults(withPerson(factory))).toEqual(['cycle'])
  })
})

it('a scoped check point gets the path of each reference to a shared object', () => {
  const self = C.nested(M.lazy(() => mapping))
  const mapping = pipe(
    M.from(Node),
    M.route(
      'name',
      C.scoped((_, { path }) => E.right(path.join('.'))),
      'at',
    ),
    M.route('kids', C.each(self), 'kids'),
    M.build,
  )
  const shared = node('s')
  expect(right(mapping.decode(node('r', [shared, shared]))).kids.map(({ at }) => at)).toEqual([
    'kids.0.name',
    'kids.1.name',
  ])
})

it('maxDepth cuts a recursive value that a route only passes on', () => {
  const mapping = pipe(M.between(Node, Same), M.routes({ name: 'name', kids: 'kids', next: 'next' }), M.build)
  expect(right(M.configure({ maxDepth: 1 })(mapping).decode(family()))).toStrictEqual(
    node('root', [node('a'), node('b')]),
  )
  expect(left(mapping.decode(family()))[0]).toMatchObject({ code: 'cycle', source: ['kids', 0, 'next'] })
})

it('alternatives that fail late do not make recursion exponential', () => {
  const Link = t.recursion('Link', () =>
    t.union([t.type({ next: K.nullable(Link), a: t.number }), t.type({ next: K.nullable(Link), b: t.number })]),
  )
  const option = (key) =>
    pipe(
      M.from(t.type({ next: K.nullable(Link), [key]: t.number })),
      M.route('next', C.ifPresent(C.nested(M.lazy(() => either))), 'next'),
      M.route(key, 'n'),
      M.build,
    )
  const either = M.firstOf(option('a'), option('b'))
  const links = (last) => Array.from({ length: 60 }).reduce((next) => ({ next, b: 1 }), last)
  expect(right(either.decode(links(null))).next.n).toBe(1)
  expect(faults(either.decode(links('end')))).toEqual(['no_match'])
})

it('maxDepth lets a lazy mapping take input that is deeper than the limit', () => {
  expect(right(M.configure({ maxDepth: 1 })(recursive()).decode(chain(100_000)))).toEqual({
    title: 'n',
    kids: [],
    next: { title: 'n', kids: [] },
  })
})

it('putBack looks at a shared reference once', () => {
  const mapping = mappings['auto on a recursive codec']
  const diamond = Array.from({ length: 100 }).reduce((kid) => node('n', [kid, kid]), node('leaf'))
  const written = right(M.putBack(mapping, diamond)({ ...right(mapping.decode(diamond)), name: 'top' }))
  expect([written.name, written.kids === diamond.kids]).toEqual(['top', true])
})
