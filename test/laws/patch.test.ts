import * as E from 'fp-ts/lib/Either.js'
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'
import { damage } from './generator/values.js'
import { accepted, law } from './law.js'
import { agrees, merge, patchOf } from './oracles/patches.js'

const REFUSED = 'a valid patch is refused'

law(
  'Patch: patching a result gives the result of the patched source',
  { atLeast: { valid: 7, invalid: 1 }, tolerated: { [REFUSED]: { share: 0.01, of: 'valid' } } },
  (made, dice, { count, fail }) => {
    const { mapping, kind, excuses } = made
    for (const { input, view } of accepted(made, dice, 3)) {
      const update = M.into(M.partial(mapping), view)
      const patches = [0, 1, 2].map(() => patchOf(kind, input, dice))
      for (const patch of frozen([...patches, damage(patches[0], dice)])) {
        const wanted = mapping.decode(merge(kind, input, patch))
        const found = update(patch)
        const facts = { source: input, existing: view, patch, found, wanted }
        count(E.isRight(wanted) ? 'valid' : 'invalid')
        if (E.isLeft(wanted)) {
          if (E.isRight(found)) fail('an invalid patch is taken', facts)
        } else if (E.isLeft(found)) fail(REFUSED, facts)
        else if (!agrees(found.right, wanted.right, view, excuses)) fail('the result is wrong', facts)
      }
    }
  },
)
