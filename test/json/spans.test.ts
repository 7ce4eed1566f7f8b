import * as Json from 'routelens/Json'
import * as M from 'routelens/Mapping'
import { spanReaderFor } from '../../src/json/spans.js'
import { definitionOf } from '../../src/model/definition.js'
import { code } from '../laws/generator/code.js'
import { damage, sample } from '../laws/generator/values.js'
import { accepted, law } from '../laws/law.js'
import { asJson, damaged, written } from './support.js'

law(
  'a span of a larger text maps as that text does by itself',
  { atLeast: { Right: 2, Left: 0.5, declined: 1 }, takesWild: true },
  (made, dice, { count, fail }) => {
    const { mapping } = made
    if (M.verify(mapping)._tag === 'Left') return
    const values = [...accepted(made, dice, 2).map(({ input }) => input), damage(sample(made.kind, dice), dice)]
    const texts = values
      .map(asJson)
      .flatMap((value) => [JSON.stringify(value), written(value, dice)])
      .flatMap((text) => [damaged(Buffer.from(text), dice), Buffer.from(text)])
      .map((bytes) =>
        Buffer.from(bytes)
          .toString('latin1')
          .replace(/[\x80-\xff]/g, '~'),
      )
    // With nothing between them, a text that is cut short could go on into the next.
    const read = spanReaderFor(definitionOf(mapping).plan())(texts.join(''))
    let end = 0
    for (const text of texts) {
      const value = read(end, (end += text.length))
      const result = value === undefined ? undefined : mapping.decode(value)
      const expected = Json.decode(mapping)(text)
      count(result?._tag ?? 'declined')
      if (result && code(result) !== code(expected)) fail('the results differ', { text, result, expected })
    }
  },
)
