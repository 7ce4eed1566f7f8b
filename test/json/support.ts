// Writes a value as JSON in any of the ways that the grammar allows, and damages the bytes.
const SPACES = ['', '', '', '', ' ', '\n  ', '\t', '\r\n']
const KEYS = ['__proto__', 'constructor', '', 'é', 'a"b', '\ud800', 'x'.repeat(50)]
const TEXTS = ['', 'é€😀', '\udc00 alone', '\ufffd', '\ufeff', 'line\nbreak\\', '"]}', 'long '.repeat(20)]
const NUMERALS = ['0', '-0', '1e3', '-1.5E-7', '0.30000000000000004', '123456789012345.6', '0e-400']
const ROUNDED = ['9007199254740993', '-1e400', '1e-400']

export const asJson = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? 0 : part)) ?? 'null')

const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`

const stringOf = (text, dice) => {
  if (dice.chance(0.1)) return `"${text.split('').map(escaped).join('')}"`
  const written = JSON.stringify(text)
  // `JSON.stringify` escapes a lone surrogate, but a text may also hold one as it is.
  return dice.chance(0.5)
    ? written
    : written.replace(/(?<!\\)\\u(d[89a-f]..)/g, (_, unit) => String.fromCharCode(parseInt(unit, 16)))
}

/** Some JSON that no mapping has a use for. */
const noise = (dice, depth = 2) => {
  const kind = dice.pick(depth > 0 ? ['text', 'number', 'word', 'list', 'object'] : ['text', 'number', 'word'])
  if (kind === 'text') return stringOf(dice.pick(TEXTS), dice)
  if (kind === 'number') return dice.pick(NUMERALS)
  if (kind === 'word') return dice.pick(['true', 'false', 'null', '[]', '{ }'])
  if (kind === 'list') return `[${noise(dice, depth - 1)},${noise(dice, depth - 1)}]`
  return `{${stringOf(dice.pick(KEYS), dice)}:${noise(dice, depth - 1)}}`
}

/** The value as JSON with odd spacing, escapes and order, keys that are not in it, and keys that a later copy replaces. */
export const written = (value, dice) => {
  const spaced = (text) => dice.pick(SPACES) + text + dice.pick(SPACES)
  const member = (key, text) => `${spaced(stringOf(key, dice))}:${spaced(text)}`
  if (dice.chance(0.02)) return noise(dice)
  if (typeof value === 'string') return stringOf(dice.chance(0.1) ? dice.pick(TEXTS) : value, dice)
  if (Array.isArray(value)) return `[${value.map((item) => spaced(written(item, dice))).join()}]`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  const keys = dice.chance(0.3) ? Object.keys(value).reverse() : Object.keys(value)
  const replaced = keys.filter(() => dice.chance(0.1))
  return `{${[
    ...replaced.map((key) => member(key, dice.chance(0.3) ? dice.pick(ROUNDED) : noise(dice))),
    ...keys.map((key) => member(key, written(value[key], dice))),
    ...(dice.chance(0.2) ? [member(dice.pick(KEYS), noise(dice))] : []),
  ].join()}}`
}

const HARMFUL = [...Buffer.from('"\\,:{}[]0.e-+ tn\n'), 0x00, 0x1f, 0x80, 0xc0, 0xe0, 0xed, 0xf4, 0xff]

/** The bytes cut short, or with one dropped, added or changed. */
export const damaged = (bytes, dice) => {
  const at = dice.below(bytes.length)
  const harm = dice.pick(HARMFUL)
  const rest = dice.pick([[], bytes.subarray(at + 1), [harm, ...bytes.subarray(at)], [harm, ...bytes.subarray(at + 1)]])
  return Uint8Array.from([...bytes.subarray(0, at), ...rest])
}
