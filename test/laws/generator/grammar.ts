// The sorts of thing that can be drawn, and how often from which table. The first table of a sort must lead to an end,
// and its first row is the simplest: a failure shrinks towards it.
import { checkPoints, copies, holders } from '../tables/check-points.js'
import { containers, scalars } from '../tables/codecs.js'
import { fileParts, filePartsWithMappings, files } from '../tables/files.js'
import { forgetting } from '../tables/forgetting.js'
import { combinators, starts } from '../tables/mappings.js'
import { regroupings, reshapingPoints } from '../tables/reshape.js'
import { paths, plainRoutes, points } from '../tables/routes.js'
import { discoveries, fragments, functions, hooks, secrets } from '../tables/steps.js'
import { mishaps, tangles } from '../tables/wild.js'

const table = (weight, rows) => ({ weight, rows })

export const grammar = {
  mapping: [table(11, starts), table(8, combinators), table(2, files)],
  piece: [
    table(9, plainRoutes),
    table(9, paths),
    table(2, points),
    table(3, reshapingPoints),
    table(4, functions),
    table(2, hooks),
    table(3, secrets),
    table(3, discoveries),
    table(2, fragments),
    table(1, mishaps),
  ],
  conversion: [table(3, copies), table(5, checkPoints), table(4, holders), table(2, regroupings), table(1, forgetting)],
  kind: [table(7, scalars), table(7, containers), table(1, tangles)],
  filePart: [table(6, fileParts), table(1, filePartsWithMappings)],
}
