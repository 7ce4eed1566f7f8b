// Check points that change text. None depends on the host's locale.
import type { CheckPoint } from '../types/check-point.js'
import { builtIn } from '../model/check.js'
import { STRING } from '../model/shape/shape.js'
import { conversion, isAll } from './inverse.js'
import { replaceEach } from './support.js'

const normaliser = (name: string, fn: (text: string) => string): CheckPoint<string, string> =>
  builtIn({ name, role: 'normalise', takes: [STRING], gives: STRING }, fn)

/**
 * Drops the white space at both ends.
 * @example C.trim(' Ada ') // => E.right('Ada')
 */
export const trim: CheckPoint<string, string> = /* @__PURE__ */ normaliser('trim', (text) => text.trim())

/**
 * Puts text in upper case.
 * @example C.upper('eur') // => E.right('EUR')
 */
export const upper: CheckPoint<string, string> = /* @__PURE__ */ normaliser('upper', (text) => text.toUpperCase())

/**
 * Puts text in lower case.
 * @example C.lower('Ada') // => E.right('ada')
 */
export const lower: CheckPoint<string, string> = /* @__PURE__ */ normaliser('lower', (text) => text.toLowerCase())

const toUpper = (text: string): string => text.toUpperCase()

/**
 * Puts the first character in upper case, and leaves the rest as it is.
 * @example C.capitalize('green tea') // => E.right('Green tea')
 */
export const capitalize: CheckPoint<string, string> = /* @__PURE__ */ normaliser('capitalize', (text) =>
  text.replace(/^./u, toUpper),
)

/**
 * Puts the first letter of each word in upper case, and the others in lower case.
 * @example C.titleCase('GREEN tea') // => E.right('Green Tea')
 */
export const titleCase: CheckPoint<string, string> = /* @__PURE__ */ normaliser('titleCase', (text) =>
  replaceEach(text.toLowerCase(), /(?<![\p{L}\p{M}\p{N}]['’]?)\p{L}/gu, toUpper),
)

const MARKUP = '&<>"\''
const ENTITIES = ['&amp;', '&lt;', '&gt;', '&quot;', '&#39;']

/**
 * Replaces `&`, `<`, `>` and both quotes by entities, for use in an element's content or a quoted attribute.
 * @example C.escapeHtml('a < b') // => E.right('a &lt; b')
 */
export const escapeHtml: CheckPoint<string, string> = /* @__PURE__ */ conversion<string, string>(
  {
    name: 'escapeHtml',
    takes: [STRING],
    gives: STRING,
    results: [STRING],
    lossless: (input) => isAll(input, 'string'),
    origins: (html) => [replaceEach(html, /&(?:amp|lt|gt|quot|#39);/g, (one) => MARKUP.charAt(ENTITIES.indexOf(one)))],
  },
  (text) => replaceEach(text, /[&<>"']/g, (one) => ENTITIES[MARKUP.indexOf(one)] ?? one),
)
