// Finds the texts of the kinds `text` and `secret` in any value, whatever has been done to their letter case.

const partsOf = (value) => (value instanceof Set || value instanceof Map ? [...value] : Object.entries(value).flat())

const textsIn = (value) => {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value !== null ? partsOf(value).flatMap(textsIn) : []
}

const markers = (pattern) => (value) => textsIn(value).join(' ').toLowerCase().match(pattern) ?? []

export const keptIn = markers(/kept\d+x/g)
export const secretsIn = markers(/sealed\d+x/g)
