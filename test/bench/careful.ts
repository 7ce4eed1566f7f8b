// What the hand-written mappers share. Each checks every field, and collects every error with its path.
export const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value)
export const wrong = (path, expected, value) => ({ path, message: `expected ${expected}, received ${kindOf(value)}` })
export const refused = (input) => ({ ok: false, errors: [wrong([], 'object', input)] })
export const outcome = (errors, value) => (errors.length > 0 ? { ok: false, errors } : { ok: true, value })

/** The list under a key; or an empty one, and an error. */
export const checkedList = (input, key, errors) => {
  if (Array.isArray(input[key])) return input[key]
  errors.push(wrong([key], 'array', input[key]))
  return []
}
