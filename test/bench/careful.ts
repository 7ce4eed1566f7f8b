// What the hand-written mappers share. Each checks every field, and collects every error with its path.
export const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value)
export const wrong = (path, expected, value) => ({ path, message: `expected ${expected}, received ${kindOf(value)}` })
export const refused = (input) => ({ ok: false, errors: [wrong([], 'object', input)] })
export const outcome = (errors, value) => (errors.length > 0 ? { ok: false, errors } : { ok: true, value })
