export { lens, optional, whole, firstOf, method, setter } from './model/optics.js'
