// `C.fromJoin`: the flat rows of a SQL JOIN as nested objects.
import { chained, checkOf } from '../../model/check.js'
import { WILD, type Pattern } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { checkPointOf } from '../../checks/combinators.js'
import { undoing } from '../../checks/inverse.js'
import { ARRAY } from '../../checks/support.js'
import type { List } from '../../types/tools.js'
import { itemsIn, locating, moving, onList, type Move, type Reshaper } from '../traits.js'
import { grouped, locateInRows } from './group.js'
import { levelOf, ROW, type Level } from './level.js'
import { groupingShortcut } from './shortcut.js'
import { flattened, keepsKeys, rowsEdit } from './way-back.js'

const movesOf = ({ children }: Level, node: Pattern): ReadonlyArray<Move> => [
  [[WILD], children.length > 0 ? [...node, ROW] : node],
  ...children.flatMap(({ slot, isMany, level }) => movesOf(level, isMany ? [...node, slot, WILD] : [...node, slot])),
]

const keyColumnsOf = ({ by, children }: Level): ReadonlyArray<Pattern> => [
  ...by.map((column): Pattern => [WILD, column]),
  ...children.flatMap(({ level }) => keyColumnsOf(level)),
]

export const joining = (level: Level): Check => {
  const grouping: Reshaper = onList(
    {
      name: 'fromJoin',
      gives: ARRAY,
      locate: locating((path, rows: List) => locateInRows(level, path, rows)),
      across: moving(movesOf(level, [WILD]), keyColumnsOf(level)),
      inverse: () =>
        keepsKeys(level) ? undoing(grouping, { takes: [ARRAY] }, (nodes: List) => flattened(level, nodes)) : undefined,
      putBack: (old, edit) => rowsEdit(level, itemsIn(old), edit),
    },
    (rows) => grouped(level, rows),
    groupingShortcut(level),
  )
  const decoding: Check = { kind: 'mapping', name: '', definition: level.definition, mode: 'wire' }
  return chained([checkOf(grouping), { kind: 'each', name: '', check: decoding }])
}

export const fromJoin = (level: unknown): Reshaper => checkPointOf(() => joining(levelOf(level)))
