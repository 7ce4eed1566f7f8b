import { isDeepStrictEqual } from 'node:util'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'
import { sample } from './generator/values.js'
import { accepted, law } from './law.js'
import { edit, hiddenData } from './oracles/edits.js'
import { keptIn, secretsIn } from './oracles/markers.js'

law(
  'Reverse: the way back takes every result, and what it gives maps to that result',
  { atLeast: { 'round trips': 1.2 } },
  (made, dice, { count, fail }) => {
    const { mapping } = made
    const back = M.reverse(mapping)
    if (E.isLeft(back)) {
      if (back.left.some(({ code }) => code !== 'irreversible'))
        fail('reverse fails for another reason than a loss', { back })
      return
    }
    for (const { view } of accepted(made, dice, 4)) {
      count('round trips')
      const wire = back.right.map(view)
      const again = E.flatMap(wire, mapping.decode)
      if (E.isLeft(wire)) fail('a result is refused', { view, wire })
      else if (!isDeepStrictEqual(again, E.right(view))) fail('the round trip differs', { view, wire, again })
    }
  },
)

law(
  'Reverse: the codec of a mapping holds every result, and decodes what it encodes',
  { atLeast: { 'round trips': 0.6 } },
  (made, dice, { count, fail }) => {
    const codec = M.toCodec(made.mapping)
    if (E.isRight(codec) !== E.isRight(M.reverse(made.mapping))) fail('toCodec and reverse disagree', { codec })
    if (E.isLeft(codec)) return
    const { is, encode, decode } = codec.right
    for (const { view } of accepted(made, dice, 2)) {
      count('round trips')
      if (!is(view)) fail('a result is not of the codec', { view })
      else if (!isDeepStrictEqual(decode(encode(view)), E.right(view)))
        fail('the round trip differs', { view, wire: encode(view) })
    }
  },
)

law(
  'Reverse: the way back of a patch is the patch of the way back',
  { atLeast: { compared: 0.3 } },
  (made, dice, { count, fail }) => {
    const back = M.reverse(made.mapping)
    if (E.isLeft(back)) return
    const ofPatch = M.reverse(M.partial(made.mapping))
    for (const { view } of accepted(made, dice, 1)) {
      count('compared')
      const [found, wanted] = [E.flatMap(ofPatch, ({ map }) => map(view)), M.partial(back.right).map(view)]
      if (!isDeepStrictEqual(found.right, wanted.right)) fail('the two differ', { view, found, wanted })
    }
  },
)

const OUR_FAULTS = ['invalid_mapping', 'threw']

law(
  'Put back: an edit reads back, and hidden data stays with its object',
  {
    atLeast: { unedited: 2, 'put back': 2.5, 'with hidden data': 2 },
    // Some edits make two rows trade a field, and then nothing can tell which is which.
    tolerated: { 'rows cannot be told apart': { share: 0.02, of: 'put back' } },
  },
  (made, dice, { count, fail }) => {
    const { mapping, kind } = made
    for (const { input: original, view } of accepted(made, dice, 3)) {
      const put = M.putBack(mapping, original)
      count('unedited')
      const same = put(view)
      if (same.right !== original) fail('an unedited target changes the original', { original, result: same })

      const shown = new Set(keptIn(view))
      const isShown = (marker) => shown.has(marker)
      for (const changes of [1, 1, 2]) {
        const meant = Array.from({ length: changes }).reduce((value) => edit(kind, value, dice, isShown), original)
        const edited = frozen(mapping.decode(meant))
        if (E.isLeft(edited) || isDeepStrictEqual(edited.right, view)) continue
        const result = put(edited.right)
        const facts = { original, edited: edited.right, result }
        if (E.isLeft(result)) {
          count('refused')
          if (result.left.some(({ code }) => OUR_FAULTS.includes(code))) fail('putBack blames the mapping', facts)
          if (result.left[0].message.includes('which element is which')) fail('rows cannot be told apart', facts)
          continue
        }
        count('put back')
        const again = mapping.decode(result.right)
        if (!isDeepStrictEqual(again, edited)) fail('the edit does not read back', { ...facts, again })
        // A row that the edit hides, behind another of its key, looks removed.
        const isStillShown = (marker) => isShown(marker) && keptIn(edited.right).includes(marker)
        const { staying, problem } = hiddenData(
          original,
          meant,
          result.right,
          made.traits.has('drops') ? isStillShown : isShown,
        )
        if (staying > 0) count('with hidden data')
        if (problem) fail('hidden data is mishandled', { ...facts, meant, problem })
      }
    }
  },
)

law(
  'Put back: where the mapping can be reversed and nothing is hidden, any result can be put in',
  { atLeast: { 'put back': 1 }, tolerated: { 'an edit is refused': { share: 0.01, of: 'put back' } } },
  ({ mapping, kind, traits }, dice, { count, fail }) => {
    // The rows that a mapping drops are hidden data too.
    if (traits.has('drops') || E.isLeft(M.reverse(mapping))) return
    const original = frozen(sample(kind, dice))
    if (E.isLeft(mapping.decode(original))) return
    const edits = [edit(kind, original, dice, () => true), sample(kind, dice), sample(kind, dice), sample(kind, dice)]
    for (const edited of edits.map((meant) => frozen(mapping.decode(meant))).filter(E.isRight)) {
      const result = M.putBack(mapping, original)(edited.right)
      const facts = { original, edited: edited.right, result }
      count('put back')
      if (E.isLeft(result)) fail('an edit is refused', facts)
      else if (!isDeepStrictEqual(mapping.decode(result.right), edited)) fail('the edit does not read back', facts)
    }
  },
)

law(
  'Put back: rows that are known by a key keep their hidden data, whatever else they trade',
  { atLeast: { 'put back': 0.2, traded: 0.05 } },
  (made, dice, { count, fail }) => {
    const rows = accepted(made, dice, 4)
    if (rows.length < 4 || !rows.every(({ input, view }) => input.id !== undefined && input.id === view.id)) return
    // A key with another name than `id`, which is the key anyway.
    const mapping = pipe(
      M.from(t.type({ rows: t.array(t.type({ seat: t.string, row: made.source })) })),
      M.route('rows.*.seat', 'rows.*.place'),
      M.route('rows.*.row', C.each(C.nested(made.mapping)), 'rows.*.row'),
      M.build,
    )
    const [a, b, c, d] = rows.map(({ input }, index) => ({ seat: `${index}`, row: input, token: `token${index}` }))
    const original = frozen({ rows: [a, b, c] })
    const changed = (one) => ({ ...one, row: edit(made.kind, one.row, dice, () => true) })
    const edits = {
      moved: [c, changed(a), changed(b)],
      replaced: [changed(c), d, a],
      traded: [{ ...a, row: b.row }, { ...b, row: a.row }, c],
    }
    for (const [name, meant] of Object.entries(edits)) {
      const edited = frozen(mapping.decode({ rows: meant }))
      if (E.isLeft(edited)) continue
      const result = M.putBack(mapping, original, { by: 'place' })(edited.right)
      const facts = { original, edited: edited.right, result }
      if (E.isLeft(result)) {
        count('refused')
        if (result.left.some(({ code }) => OUR_FAULTS.includes(code))) fail('putBack blames the mapping', facts)
        if (result.left.some(({ message, target }) => message.includes('which element is which') && target.length < 3))
          fail('rows cannot be told apart', facts)
        continue
      }
      count('put back')
      count(name)
      if (!isDeepStrictEqual(mapping.decode(result.right), edited)) fail('the edit does not read back', facts)
      for (const { seat, row, token } of result.right.rows) {
        const old = original.rows.find((one) => one.seat === seat)
        // The object in a row has an id of its own, and its hidden data goes where that does.
        const owner = original.rows.find((one) => one.row.id === row.id)
        const undeclared = (name === 'traded' ? owner : old)?.row.undeclared
        if (token !== old?.token || row.undeclared !== undeclared) fail('hidden data is mishandled', facts)
        // A row inside may be carried to another list by its own id, so a trade can move its hidden data.
        if (name !== 'traded' && secretsIn(row).some((secret) => !secretsIn(old).includes(secret)))
          fail('hidden data is in another row', facts)
      }
    }
  },
)
