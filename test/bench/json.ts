// What the rows about `Json.decode` share. `hand` stands for `JSON.parse` and then the mapping's own `decode`.
import * as Json from '../../src/Json.js'

/** A value as it comes off the wire. The text is decoded from the bytes, so that it is one flat string. */
export const payloadOf = (value) => {
  const bytes = Buffer.from(JSON.stringify(value))
  return { bytes, text: bytes.toString() }
}

export const contendersFor = (mappingOf) => {
  const decoding = (form) => () => {
    const decode = Json.decode(mappingOf())
    return (payload) => decode(payload[form])
  }
  return {
    hand: () => {
      const { decode } = mappingOf()
      return ({ text }) => {
        const result = decode(JSON.parse(text))
        return { ok: result._tag === 'Right', value: result.right }
      }
    },
    routelens: decoding('bytes'),
    'from text': decoding('text'),
  }
}

export const PARSE = 'JSON.parse alone'
export const againstParse = (mappingOf) => ({
  ...contendersFor(mappingOf),
  [PARSE]: () => (payload) => JSON.parse(payload.text),
})

/** For a row that is relative to both steps: bytes would have to be decoded too, so it gives text to all. */
export const againstBoth = (mappingOf) => {
  const { hand, 'from text': routelens } = contendersFor(mappingOf)
  return { hand, routelens }
}
