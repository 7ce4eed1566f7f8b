import { isDeepStrictEqual } from 'node:util'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'

import { list, object } from './generator/kinds.js'
import { damage } from './generator/values.js'
import { accepted, law } from './law.js'
import { mergedByKey } from './oracles/keyed-lists.js'
import { agrees, differsUnexcused, merge, mergePatch, patchOf, twinsOf, withRemovals } from './oracles/patches.js'

const REFUSED = 'a valid patch is refused'
const tolerated = { [REFUSED]: { share: 0.01, of: 'valid' } }

/**
 * Whether no `Right` could be right: another source has the same result, and another one once it is patched, in a field
 * that may not be left as it was. Only such a proof keeps a refusal from counting.
 */
const isUndecidable = ({ mapping, kind }, excuses, source, patched) => {
  const [existing, wanted] = [source, patched(source)].map(mapping.decode)
  return twinsOf(kind, source).some(
    (twin) =>
      isDeepStrictEqual(mapping.decode(twin), existing) &&
      differsUnexcused(mapping.decode(patched(twin)), wanted, excuses),
  )
}

const saysWhatLacks = (found) => E.isLeft(found) && found.left.every(({ code }) => code === 'missing')

/** Holds what a patch gave to what the patched source gives. */
const judge = (facts, excuses, { count, fail }, cannotBeKnown) => {
  const { found, wanted, existing } = facts
  if (E.isRight(wanted) && saysWhatLacks(found) && cannotBeKnown()) return count('undecidable')
  count(E.isRight(wanted) ? 'valid' : 'invalid')
  if (E.isLeft(wanted)) {
    if (E.isRight(found)) fail('an invalid patch is taken', facts)
  } else if (E.isLeft(found)) fail(REFUSED, facts)
  else if (!agrees(found.right, wanted.right, existing, excuses)) fail('the result is wrong', facts)
}

law(
  'Patch: patching a result gives the result of the patched source',
  { atLeast: { valid: 7, invalid: 1 }, tolerated },
  (made, dice, tally) => {
    const { mapping, kind, excuses } = made
    for (const { input: source, view: existing } of accepted(made, dice, 3)) {
      const update = M.into(M.partial(mapping), existing)
      const patches = [0, 1, 2].map(() => patchOf(kind, source, dice))
      for (const patch of frozen([...patches, damage(patches[0], dice)])) {
        const wanted = mapping.decode(merge(kind, source, patch))
        judge({ source, existing, patch, found: update(patch), wanted }, excuses, tally, () =>
          isUndecidable(made, excuses, source, (one) => merge(kind, one, patch)),
        )
      }
    }
  },
)

law(
  "Patch: with stale: 'refuse', no field is left stale",
  { atLeast: { valid: 3, stale: 0.02 }, tolerated },
  (made, dice, tally) => {
    const { mapping, kind } = made
    const excuses = new Map([...made.excuses].filter(([, exception]) => exception !== 'stale'))
    for (const { input: source, view: existing } of accepted(made, dice, 4)) {
      const patch = frozen(patchOf(kind, source, dice))
      const found = M.into(M.partial(mapping), existing, { stale: 'refuse' })(patch)
      const isStale = found.left?.some(({ target = [] }) => target.some((key) => made.excuses.get(key) === 'stale'))
      // What a hook does with a lost field is only tried out, which this option does not accept.
      const restsOnTries = () =>
        made.traits.has('copiesAll') && saysWhatLacks(found) && E.isRight(M.into(M.partial(mapping), existing)(patch))
      if (isStale || restsOnTries()) tally.count('stale')
      else
        judge(
          { source, existing, patch, found, wanted: mapping.decode(merge(kind, source, patch)) },
          excuses,
          tally,
          () => isUndecidable(made, excuses, source, (one) => merge(kind, one, patch)),
        )
    }
  },
)

law(
  "Patch: with nulls: 'remove', a null removes its key from the source",
  { atLeast: { valid: 0.4 }, tolerated },
  (made, dice, tally) => {
    const { mapping, kind, excuses } = made
    for (const { input: source, view: existing } of accepted(made, dice, 6)) {
      const { patch, removed } = withRemovals(kind, source, dice)
      if (patch === undefined) continue
      const found = M.into(M.partial(mapping), existing, { nulls: 'remove' })(frozen(patch))
      judge({ source, existing, patch, found, wanted: mapping.decode(removed) }, excuses, tally, () =>
        isUndecidable(made, excuses, source, (one) => mergePatch(one, patch)),
      )
    }
  },
)

law(
  'Patch: a list that is merged by key has each row patched, added, kept or dropped',
  { atLeast: { valid: 0.7, 'rows in a row': 0.01 }, tolerated },
  (made, dice, tally) => {
    const inputs = accepted(made, dice, 3)
    if (inputs.length < 3) return
    const [first, second, third] = inputs.map(({ input }) => input)
    const isRow = inputs.every(({ input, view }) => input.id !== undefined && input.id === view.id)
    const kind = isRow ? object({ rows: list(made.kind) }) : made.kind
    const mapping = isRow
      ? pipe(M.from(kind.codec), M.route('rows', C.each(C.nested(made.mapping)), 'rows'), M.build)
      : made.mapping
    for (const source of isRow ? [{ rows: [first, second] }] : [first, second, third]) {
      const existing = frozen(mapping.decode(source).right)
      for (const others of ['keep', 'drop']) {
        const lists = mergedByKey(existing, others)
        if (!lists) continue
        const patch = frozen(patchOf(kind, source, dice, lists))
        const patched = (one) => merge(kind, one, patch, lists)
        const wanted = mapping.decode(patched(source))
        if (lists.isBeyondSource) {
          tally.count('rows in a whole value')
          continue
        }
        if (isRow && lists.merged > 1) tally.count('rows in a row')
        const found = M.into(M.partial(mapping), existing, { lists: { by: 'id', others } })(patch)
        judge({ source, existing, others, patch, found, wanted }, made.excuses, tally, () =>
          isUndecidable({ mapping, kind }, made.excuses, source, patched),
        )
      }
    }
  },
)

law(
  'Into: a result is left as it is by the input that gave it, and by an empty patch',
  { atLeast: { tried: 1.5 } },
  (made, dice, { count, fail }) => {
    const { mapping, kind } = made
    for (const { input, view: existing } of accepted(made, dice, 2)) {
      count('tried')
      const found = M.into(mapping, existing)(input)
      if (!isDeepStrictEqual(found, E.right(existing)))
        fail('the input changes its own result', { input, existing, found })
      const untouched = kind.form === 'object' ? M.into(M.partial(mapping), existing)({}) : found
      if (!isDeepStrictEqual(untouched, E.right(existing)))
        fail('an empty patch changes the result', { existing, found: untouched })
    }
  },
)
