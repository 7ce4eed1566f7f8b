import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'

const n = t.number
const Source = t.type({ userIDs: n, URLsFound: n, APIsInUse: n, JSONUser: n, PDFIsValid: n, _rowId: t.type({ __aB: n }) })
type Common = { user_ids: number; urls_found: number; apis_in_use: number; json_user: number; pdf_is_valid: number }

export const dropping: M.Mapping<never, Common & { row_id: { a_b: number } }> = pipe(M.from(Source), M.discover(PathFinder.convention('snake')), M.build)

const keeps = PathFinder.convention('snake', { leadingUnderscores: 'keep' })
export const keeping: M.Mapping<never, Common & { _row_id: { __a_b: number } }> = pipe(M.from(Source), M.discover(keeps), M.build)

const Twins = t.type({ _id: t.string, id: n })
export const settled: M.Mapping<never, { id: string }> = pipe(M.from(Twins), M.discover(PathFinder.convention('camel')), M.route('_id', 'id'), M.build)
