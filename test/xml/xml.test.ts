import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { XmlDocument, xmlCleanupInputProvider, xmlRegisterInputProvider } from 'libxml2-wasm'
import { draw } from 'routelens/MappingError'
import * as Xml from 'routelens/Xml'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const write = (value, options) => Xml.write({ root: 'r', declaration: false, ...options })(value)

describe('write', () => {
  it('writes attributes, text, lists and scalars, and leaves absence out', () => {
    const value = frozen({
      a: [1, 2n, undefined],
      '@id': 7,
      '@no': null,
      b: { '@on': true, '#text': new Date(0) },
      c: null,
      d: undefined,
      e: [],
      f: new Set(['']),
    })
    expect(right(write(value))).toBe('<r id="7"><a>1</a><a>2</a><b on="true">1970-01-01T00:00:00.000Z</b><c/><f/></r>')
    expect(right(Xml.write({ root: 'r' })('text'))).toBe('<?xml version="1.0" encoding="UTF-8"?><r>text</r>')
  })

  it('indents, but never inside an element that has text', () => {
    const value = { a: { b: 1 }, p: { '#text': 'x', i: { j: 1 } } }
    expect(right(write(value, { indent: 2 }))).toBe('<r>\n  <a>\n    <b>1</b>\n  </a>\n  <p>x<i><j>1</j></i></p>\n</r>')
  })

  it('declares namespaces on the root or on any element', () => {
    const value = { 'p:a': { '@xml:lang': 'en' }, 'q:b': { '@q:c': 1, '@xmlns:q': 'urn:q' } }
    expect(right(write(value, { namespaces: { '': 'urn:d', p: 'urn:p?a&b' } }))).toBe(
      '<r xmlns="urn:d" xmlns:p="urn:p?a&amp;b"><p:a xml:lang="en"/><q:b xmlns:q="urn:q" q:c="1"/></r>',
    )
  })

  it('treats keys as data', () => {
    expect(right(write(JSON.parse('{"__proto__":1,"constructor":2}')))).toBe(
      '<r><__proto__>1</__proto__><constructor>2</constructor></r>',
    )
    expect(faults(write({ 'toString:a': 1 }))).toEqual(['invalid_value toString:a'])
  })

  it("keeps users' text as text, for a real parser", () => {
    const unit = fc.constantFrom(...'<>&"\' \t\r\né😀\u0085\u2028', ']]>', '&amp;', '<!--', '</r>')
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        const document = XmlDocument.fromString(right(write({ '@a': text, b: text }, { indent: 2 })))
        const found = [document.root.attr('a').value, document.get('/r/b').content]
        document.dispose()
        expect(found).toEqual([text, text])
      }),
    )
  })

  it('gives well-formed XML or a Left, for any value', () => {
    const key = fc.oneof(
      fc.constantFrom('a', 'é', 'p:a', '@a', '@p:a', '#text', '@xmlns', '@xmlns:p', '@xmlns:', 'xmlns:a', '@'),
      fc.string({ maxLength: 2 }),
    )
    let written = 0
    fc.assert(
      fc.property(fc.object({ key, maxKeys: 3, maxDepth: 2, withBigInt: true, withDate: true }), (value) => {
        const result = write(value)
        if (result._tag === 'Left') return
        XmlDocument.fromString(result.right).dispose()
        written++
      }),
      { numRuns: 1000 },
    )
    expect(written).toBeGreaterThan(100)
  })

  it('reports every name, character and value that XML cannot hold', () => {
    const value = {
      '@a b': 1,
      '@o': {},
      '1st': 1,
      'x:y': 1,
      t: ['ok', '\u0000', '\ud800', '\uffff'],
      n: NaN,
      l: [[1]],
      m: new Map(),
    }
    expect(faults(write(value))).toEqual([
      'invalid_value @a b',
      'invalid_type @o',
      'invalid_value 1st',
      'invalid_value x:y',
      'invalid_value t.1',
      'invalid_value t.2',
      'invalid_value t.3',
      'invalid_type n',
      'invalid_type l.0',
      'invalid_type m',
    ])
    expect(faults(write([1]))).toEqual(['invalid_type'])
    expect(faults(write({ '@p:a': 1, '@q:a': 2 }, { namespaces: { p: 'urn:x', q: 'urn:x' } }))).toEqual([
      'duplicate_key @q:a',
    ])
  })

  it('refuses a cycle, great depth and a throwing getter, but not a shared reference', () => {
    const loop = { a: {} }
    loop.a.b = loop
    expect(faults(write(loop))).toEqual(['cycle a.b'])
    expect(
      left(
        write(
          Array(100_000)
            .fill()
            .reduce((a) => ({ a }), 1),
        ),
      )[0].code,
    ).toBe('too_deep')
    expect(
      faults(
        write({
          a: {
            get b() {
              throw new Error()
            },
          },
        }),
      ),
    ).toEqual(['threw a.b'])
    expect(right(write({ a: Array(2).fill({ b: 1 }) }))).toBe('<r><a><b>1</b></a><a><b>1</b></a></r>')
  })

  it('refuses a small value that stands for a huge document', () => {
    expect(faults(write({ a: Array(2 ** 32 - 1) }))).toEqual(['too_large'])
    expect(faults(write({ ['a'.repeat(1000)]: Array(200_000).fill(null) }))).toEqual(['too_large'])
  })

  it('stops after 100 errors', () => {
    expect(faults(write({ a: Array(500).fill(NaN) })).slice(99)).toEqual(['invalid_type a.99', 'too_many_errors'])
  })

  it.each([
    { root: 'a b' },
    { root: undefined },
    { indent: '<' },
    { namespaces: { p: '' } },
    { namespaces: { xml: 'urn:x' } },
    { pretty: true },
  ])('refuses the options %j', (options) => {
    expect(faults(write({}, options))).toEqual(['invalid_mapping'])
  })
})

describe('validate', () => {
  const schema = (content, attributes = '') =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`
  const ORDER = `
    <xs:element name="order"><xs:complexType>
      <xs:sequence>
        <xs:element name="code"><xs:simpleType>
          <xs:restriction base="xs:string"><xs:pattern value="[A-ZÉ]+"/></xs:restriction>
        </xs:simpleType></xs:element>
        <xs:element name="qty" type="xs:int" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="id" type="xs:int" use="required"/>
    </xs:complexType></xs:element>`
  const validate = Xml.validate(schema(ORDER))
  const order = (value, options) => right(Xml.write({ root: 'order', indent: 2, ...options })(value))

  it('gives a valid document back, as text or bytes', async () => {
    const xml = order({ '@id': 1, code: 'É', qty: [1, 2] })
    expect(await validate(xml)()).toEqual(E.right(xml))
    const latin = xml.replace('UTF-8', 'ISO-8859-1')
    for (const document of [latin, Buffer.from(latin, 'latin1'), `\ufeff${xml}`])
      expect(right(await validate(document)())).toBe(document)
  })

  it('reports each fault with its line and path, and quotes no value', async () => {
    const errors = left(
      await validate(order({ '@id': 'secret', '@x': 1, code: 'secret', qty: [1, 'secret'], note: 1 }))(),
    )
    expect(draw(errors).split('\n')).toEqual([
      'line 2: @id: expected a value of the type xs:int',
      'line 2: @x: is not an attribute that the schema allows',
      "line 3: code: breaks the schema's pattern rule",
      'line 5: qty[1]: expected a value of the type xs:int',
      'line 6: note: is not expected here; expected qty',
    ])
    expect(left(await validate(order({}))()).map(({ message }) => message)).toEqual([
      'lacks the attribute id',
      'lacks an element; expected code',
    ])
  })

  it('takes no part of a value for a part of the message', async () => {
    const code = "secret' is not a valid value of the atomic type 'secret'."
    const errors = left(await validate(order({ '@id': code, code, qty: code.repeat(5000) }))())
    expect(draw(errors)).not.toContain('secret')
  })

  it('names elements in a default namespace', async () => {
    const xsd = schema(ORDER, 'targetNamespace="urn:o" elementFormDefault="qualified"')
    const xml = order({ '@id': 1, code: 'A', qty: [1, 'x'] }, { namespaces: { '': 'urn:o' } })
    expect(faults(await Xml.validate(xsd)(xml)())).toEqual(['invalid_value qty.1'])
  })

  it('counts lines past 65,535, and stops after 100 errors', async () => {
    const errors = left(
      await validate(`<order id="1"><code>A</code>${'\n'.repeat(70_000)}${'<qty>x</qty>'.repeat(150)}</order>`)(),
    )
    expect([errors[0].position.line, errors.length, errors[100].code]).toEqual([70_001, 101, 'too_many_errors'])
  })

  it('tells malformed XML from a faulty schema', async () => {
    expect(left(await validate('<order>\n<a></order>')())[0]).toMatchObject({
      code: 'invalid_value',
      position: { line: 2 },
    })
    for (const xml of ['', '<order/>\u0000<a>', null])
      expect(left(await validate(xml)())[0].code).toMatch(/^invalid_(value|type)$/)
    for (const xsd of ['<', '<a/>', schema('<xs:element name="a" type="nope"/>'), 7]) {
      expect(left(await Xml.validate(xsd)('<a/>')())[0].code).toBe('invalid_mapping')
    }
  })

  it('loads nothing external, even where the application lets libxml2 do so', async () => {
    const asked = []
    xmlRegisterInputProvider({
      match: (name) => (asked.push(name), false),
      open: () => undefined,
      read: () => -1,
      close: () => true,
    })
    try {
      const hint = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="other.xsd"'
      const entity = (root) => `<!DOCTYPE ${root} SYSTEM "other.dtd" [<!ENTITY e SYSTEM "other.txt">]>`
      const body = '<code>A</code><qty>1</qty></order>'
      expect((await validate(`<order id="1" ${hint}>${body}`)())._tag).toBe('Right')
      expect(draw(left(await validate(`${entity('order')}<order id="1">&e;${body}`)()))).toContain('DOCTYPE')
      expect(draw(left(await Xml.validate(schema('<xs:include schemaLocation="other.xsd"/>'))('<a/>')()))).toContain(
        'another file',
      )
      await Xml.validate(entity('xs:schema') + schema(`&e;${ORDER}`))('<a/>')()
      const hidden = `<!DOCTYPE xs:schema [<!ENTITY e '<include xmlns="http://www.w3.org/2001/XMLSchema" schemaLocation="other.xsd"/>'>]>`
      await Xml.validate(hidden + schema(`&e;${ORDER}`))('<a/>')()
      expect(asked).toEqual([])
    } finally {
      xmlCleanupInputProvider()
    }
  })
})

describe('write, given an instance', () => {
  const store = new WeakMap()
  class Private {
    id = 1
    #cents = 5
    getCents() {
      return this.#cents
    }
  }
  class Stored {
    id = 1
    constructor() {
      store.set(this, 5)
    }
    get cents() {
      return store.get(this) ?? 0
    }
  }
  class Named {
    first = 'Ada'
    get initial() {
      return this.first[0]
    }
  }

  it.each([new Private(), new Stored(), Object.create({ __proto__: {}, run() {} })])(
    'refuses hidden state: %o',
    (paid) => {
      expect(faults(write({ paid }))).toEqual(['invalid_type paid'])
    },
  )

  it('writes the own keys of one whose getters only derive from them', () => {
    expect(right(write(new Named()))).toBe('<r><first>Ada</first></r>')
  })
})

it('a number is written with no exponent, and reads as itself', () => {
  expect(right(write({ n: [5e-7, -1.25e-7, 1.5e21] }))).toBe(
    '<r><n>0.0000005</n><n>-0.000000125</n><n>1500000000000000000000</n></r>',
  )
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Number(/^<r>(-?[\d.]+)<\/r>$/.exec(right(write(value)))[1])).toBe(value + 0)
    }),
  )
})

it("validate's paths go past processing instructions, and name attributes by their prefix", async () => {
  const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:shop">
    <xs:element name="r"><xs:complexType><xs:sequence><xs:element name="line"><xs:complexType>
      <xs:attribute name="qty" type="xs:int" form="qualified"/>
    </xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element></xs:schema>`
  const result = await Xml.validate(schema)('<s:r xmlns:s="urn:shop"><?print?><line s:qty="two"/></s:r>')()
  expect(left(result)[0].source).toEqual(['line', '@s:qty'])
})
