export { folded, exact, byName, convention, copyAll, combine, withCheckPoints } from './plan/finders.js'
