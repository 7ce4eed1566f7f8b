// A Map, a form or a promise keeps its content out of its properties, so read as an object it would pass for an empty one.
import { isObject } from './access.js'
import { Refusal } from './error.js'

const LABELS = ['URLSearchParams', 'FormData', 'Headers', 'Map', 'Set'] as const

type ContainerKind = (typeof LABELS)[number] | 'promise'

/** Whether an object has a `Symbol.toStringTag`. Every container has, of any realm or library, and a plain object has not. */
export const isLabelled = (value: unknown): boolean => {
  try {
    return isObject(value) && (value as Partial<Map<never, never>>)[Symbol.toStringTag] !== undefined
  } catch {
    // Left to the first read of a field, which knows where it is.
    return false
  }
}

export const containerKindOf = (value: unknown): ContainerKind | undefined => {
  if (!isLabelled(value)) return undefined
  const { then, [Symbol.toStringTag]: label } = value as Partial<Promise<unknown>>
  return typeof then === 'function' ? 'promise' : LABELS.find((known) => known === label)
}

const READ_AS_FORM = 'read it with K.form(codec)'

const FIXES: Readonly<Record<ContainerKind, string>> = {
  URLSearchParams: READ_AS_FORM,
  FormData: READ_AS_FORM,
  Headers: READ_AS_FORM,
  Map: 'declare it with K.map, or pass Object.fromEntries(map)',
  Set: 'declare it with K.set',
  promise: 'await it first',
}

/** The refusal of a container where an object with these `keys` is expected. A Map or Set with them all, such as `size`, is one. */
export const refusalOfContainer = (value: object, keys: ReadonlyArray<string> = []): Refusal | undefined => {
  const kind = containerKindOf(value)
  const hasKeys = (kind === 'Map' || kind === 'Set') && keys.length > 0 && keys.every((key) => key in value)
  if (kind === undefined || hasKeys) return undefined
  const message = `expected a plain object, received ${kind}; ${FIXES[kind]}`
  return new Refusal({ code: 'invalid_type', message, expected: 'object', received: kind })
}
