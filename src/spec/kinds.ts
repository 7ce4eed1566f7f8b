// A coarse view of shapes, enough to tell when a file is read that a value can never fit where it goes.
import { membersOf, outline, type Leaf, type Shape } from '../model/shape/shape.js'

export type Kind = 'string' | 'number' | 'boolean' | 'array' | 'object' | 'Date' | 'duration' | 'null' | 'absent'

/** `undefined` where a value may be of any kind. */
export type Kinds = ReadonlySet<Kind> | undefined

const OF_LEAVES: Readonly<Partial<Record<Leaf['type'], Kind>>> = {
  string: 'string',
  number: 'number',
  finite: 'number',
  int: 'number',
  bigint: 'number',
  boolean: 'boolean',
  date: 'Date',
  array: 'array',
}

export const kindOfPrimitive = (value: unknown): Kind => {
  const type = typeof value
  if (type === 'string' || type === 'number' || type === 'boolean') return type
  return type === 'bigint' ? 'number' : value === null ? 'null' : 'absent'
}

const kindsOfMember = (shape: Shape): ReadonlyArray<Kind | undefined> => {
  const found = outline(shape)
  switch (found.kind) {
    case 'leaf':
      return [OF_LEAVES[found.type]]
    case 'literal':
      return found.values.map(kindOfPrimitive)
    case 'struct':
    case 'dict':
      return ['object']
    case 'list':
    case 'tuple':
      return ['array']
    case 'union':
    case 'intersection':
    case 'custom':
      return [undefined]
  }
}

export const kindsOf = (shape: Shape): Kinds => {
  const kinds = membersOf(shape).flatMap(kindsOfMember)
  return kinds.length > 0 && kinds.every((kind) => kind !== undefined) ? new Set(kinds) : undefined
}

export const mayBe = (kinds: Kinds, kind: Kind): boolean => kinds?.has(kind) ?? true

const isValue = (kind: Kind): boolean => kind !== 'null' && kind !== 'absent'

/** Whether no value of one shape, apart from null and absence, can be a value of the other. */
export const clashes = (given: Shape, wanted: Shape): boolean => {
  const [kinds, allowed] = [[...(kindsOf(given) ?? [])].filter(isValue), kindsOf(wanted)]
  return kinds.length > 0 && !kinds.some((kind) => mayBe(allowed, kind))
}

export const showKinds = (kinds: Kinds): string =>
  kinds ? [...kinds].filter((kind) => kind !== 'absent' || kinds.size === 1).join(' | ') : 'any'
