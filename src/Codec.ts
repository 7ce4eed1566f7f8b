export { date, isoDate, finite, nullable, map, set, instance } from './model/codecs.js'
