// The command must take a check point that was made by the installed library.
import * as C from 'routelens/CheckPoint'

export const checkPoints = { tidy: C.chain(C.trim, C.lower) }
