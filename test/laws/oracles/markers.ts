// Finds the texts of the kinds `text` and `secret` in any value, whatever has been done to their letter case.

/** All the keys and texts in a value, as one text. */
const textOf = (value) => {
  if (typeof value === 'string') return value
  if (typeof value !== 'object' || value === null) return ''
  if (value instanceof Set || value instanceof Map) return textOf([...value])
  let text = ''
  for (const key of Object.keys(value)) text += ` ${key} ${textOf(value[key])}`
  return text
}

const markers = (pattern) => (value) => textOf(value).toLowerCase().match(pattern) ?? []

export const keptIn = markers(/kept\d+x/g)
export const secretsIn = markers(/sealed\d+x/g)
