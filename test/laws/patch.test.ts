import { isDeepStrictEqual } from 'node:util'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'

import { damage } from './generator/values.js'
import { accepted, law } from './law.js'
import { agrees, merge, mergePatch, patchOf, twinsOf, withRemovals } from './oracles/patches.js'

const REFUSED = 'a valid patch is refused'
const tolerated = { [REFUSED]: { share: 0.01, of: 'valid' } }

/**
 * Whether no `Right` could be right: another source has the same result, and another one once it is patched. Only such
 * a proof keeps a refusal from counting.
 */
const isUndecidable = ({ mapping, kind }, source, patched) => {
  const [existing, wanted] = [source, patched(source)].map(mapping.decode)
  return twinsOf(kind, source).some(
    (twin) =>
      isDeepStrictEqual(mapping.decode(twin), existing) && !isDeepStrictEqual(mapping.decode(patched(twin)), wanted),
  )
}

/** Holds what a patch gave to what the patched source gives. */
const judge = (facts, excuses, { count, fail }, cannotBeKnown) => {
  const { found, wanted, existing } = facts
  if (E.isRight(wanted) && E.isLeft(found) && cannotBeKnown()) return count('undecidable')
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
          isUndecidable(made, source, (one) => merge(kind, one, patch)),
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
      if (isStale) tally.count('stale')
      else
        judge(
          { source, existing, patch, found, wanted: mapping.decode(merge(kind, source, patch)) },
          excuses,
          tally,
          () => isUndecidable(made, source, (one) => merge(kind, one, patch)),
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
        isUndecidable(made, source, (one) => mergePatch(one, patch)),
      )
    }
  },
)

const isList = (value) => Array.isArray(value) || value instanceof Set

/** Whether a list in a value has an id in it. The target may merge such a list too, and this law merges only one. */
const hasRowsWithIds = (value, isInList = false) =>
  typeof value === 'object' &&
  value !== null &&
  ((isInList && value.id !== undefined) ||
    (value instanceof Set ? [...value] : Object.values(value)).some((part) =>
      hasRowsWithIds(part, isInList || isList(value)),
    ))

law(
  'Patch: a list that is merged by key has each row patched, added, kept or dropped',
  { atLeast: { valid: 0.4 }, tolerated },
  (made, dice, tally) => {
    const { kind, excuses } = made
    const rows = accepted(made, dice, 3)
    if (rows.length < 3 || !rows.every(({ input, view }) => input.id !== undefined && input.id === view.id)) return
    const [first, second, third] = rows.map(({ input }) => input)
    const mapping = pipe(
      M.from(t.type({ rows: t.array(made.source) })),
      M.route('rows', C.each(C.nested(made.mapping)), 'rows'),
      M.build,
    )
    const source = { rows: [first, second] }
    const existing = frozen(mapping.decode(source).right)
    for (const others of ['keep', 'drop']) {
      const change = { ...patchOf(kind, second, dice), id: second.id }
      if (hasRowsWithIds(change) || Object.keys(change).some((key) => hasRowsWithIds(second[key]))) continue
      const patch = frozen({ rows: [change, third] })
      const wanted = mapping.decode({
        rows: [...(others === 'keep' ? [first] : []), merge(kind, second, change), third],
      })
      const found = M.into(M.partial(mapping), existing, { lists: { by: 'id', others } })(patch)
      // Rows are compared as the fields of an object, each with the stored row of its id.
      const byId = (target) => Object.fromEntries(target.rows.map((row, index) => [row.id, { index, row }]))
      const facts = {
        source,
        existing: byId(existing),
        others,
        patch,
        found: E.map(byId)(found),
        wanted: E.map(byId)(wanted),
      }
      judge(facts, excuses, tally, () => isUndecidable(made, second, (one) => merge(kind, one, change)))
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
