// Classes as codecs.
import * as t from 'io-ts'
import { defineKey, isInherited, isObject, isRecord, readKey, readMember, writeKey, type Bag } from '../access.js'
import { settled } from '../error.js'
import { withGenerated } from '../generated.js'
import { upperFirst } from '../names.js'
import { makingSource, type Making } from './instance-source.js'
import { declareMembers } from './members.js'
import { fieldsToUse } from './new-instance.js'
import type { Class, Shape } from './shape.js'

export type Construct = 'setters' | 'bare' | ((fields: Bag) => unknown)

export interface Constructor {
  readonly name: string
  readonly prototype: object
}

const methodOf = (
  object: object,
  verbs: ReadonlyArray<string>,
  key: string,
): ((value?: unknown) => unknown) | undefined =>
  verbs.map((verb) => readKey(object, verb + upperFirst(key))).find((found) => typeof found === 'function') as
    (() => unknown) | undefined

/** Writes a field of an instance that the caller has just made: by `setX()`, an accessor, or else as a property. */
const writeMember = (object: object, key: string, value: unknown): void => {
  const setter = methodOf(object, ['set'], key)
  if (setter) setter.call(object, value)
  else if (key === '__proto__') defineKey(object, key, value)
  else (object as Bag)[key] = value
}

/** Writes a field of a new instance, and throws if the instance would not show it. */
const writeField = (name: string, made: object, key: string, value: unknown, isBare: boolean): void => {
  const isNew = !Object.hasOwn(made, key)
  if (isBare) defineKey(made, key, value)
  else writeMember(made, key, value)
  // A property that was only added would hide a `getX()` that still gives the old state.
  const getter = isNew && Object.hasOwn(made, key) ? methodOf(made, ['get', 'is', 'has'], key) : undefined
  if (getter && !Object.is(getter.call(made), value) && (isBare || !methodOf(made, ['set'], key))) {
    throw new TypeError(`${name} has a getter for ${JSON.stringify(key)} but no setter; give K.instance a factory`)
  }
}

const creatorOf = (type: Constructor, construct: Construct): Making['create'] => {
  if (typeof construct === 'function') return (fields) => settled(construct(fields))
  return construct === 'bare' ? () => Object.create(type.prototype) : () => new (type as unknown as new () => object)()
}

/** `accepts` tells whether a value read back from a new instance is one of its field's. */
export const classOf = (
  type: Constructor,
  keys: ReadonlyArray<string>,
  accepts: (key: string, value: unknown) => boolean,
  construct: Construct,
): Class => {
  const { name, prototype } = type
  declareMembers(prototype, keys)
  const is = (value: unknown): value is object =>
    isObject(value) && Object.prototype.isPrototypeOf.call(prototype, value)
  const verify = (made: unknown, fields: Bag): object => {
    if (!is(made)) throw new TypeError(`the factory of ${name} did not return one`)
    for (const key of keys) {
      const value = readMember(made, key)
      if (!Object.is(value, readKey(fields, key)) && !accepts(key, value)) {
        throw new TypeError(`a new ${name} does not give a valid ${JSON.stringify(key)} back`)
      }
    }
    return made
  }
  const create = creatorOf(type, construct)
  const writes = typeof construct === 'function' ? undefined : construct
  const write: Making['write'] = (made, key, value) => writeField(name, made, key, value, writes === 'bare')
  const fill = (made: object, fields: Bag): object => {
    for (const key of writes ? Object.keys(fields) : []) write(made, key, fields[key])
    return verify(made, fields)
  }
  const begin = (): readonly [object, (fields: Bag) => void] => {
    const made = create({}) as object
    return [made, (fields) => fill(made, fields)]
  }
  const build = (fields: Bag): object => fill(create(fields) as object, fields)
  if (!keys.some(isInherited)) withGenerated(build, makingSource({ keys, prototype, create, writes, write, verify }))
  return { name, prototype, is, construct: build, ...(writes && { begin }) }
}

/**
 * `old` with new values for its declared `keys`. An instance may keep its state in private, so it is made anew; it
 * keeps the subclass and the undeclared properties of the old one. It throws what the class throws.
 */
export const rebuiltInstance = (type: Class, keys: ReadonlyArray<string>, old: object, fields: Bag): object => {
  const made = type.construct(fields)
  const declared = keys.map((key) => readMember(made, key))
  for (const key of Object.keys(old).filter((own) => !keys.includes(own))) {
    const initial = Object.getOwnPropertyDescriptor(made, key)
    const carried = { value: readKey(old, key), writable: true, enumerable: true, configurable: true }
    if (!Reflect.defineProperty(made, key, carried)) continue
    // A property that holds a declared field's state must keep its new value. A getter may copy an object, so an
    // object is looked for in the property itself.
    const heldState = declared.some((value, index) =>
      isObject(value) ? initial?.value === value : !Object.is(readMember(made, keys[index] as string), value),
    )
    if (!heldState) continue
    if (initial) Reflect.defineProperty(made, key, initial)
    else Reflect.deleteProperty(made, key)
  }
  Reflect.setPrototypeOf(made, Object.getPrototypeOf(old) as object)
  return made
}

/** The io-ts side of a class: it takes a valid instance as it is, and builds one from a plain object. */
export const codecOfClass = (type: Class, props: t.Props, shapeOfFields: () => Shape): t.Mixed => {
  const entries = Object.entries(props)
  const fieldsOf = (object: object, change: (codec: t.Mixed, value: unknown, key: string) => unknown): Bag => {
    const fields = {}
    for (const [key, codec] of entries) {
      const value = change(codec, readMember(object, key), key)
      if (value !== undefined) writeKey(fields, key, value)
    }
    return fields
  }
  const is = (value: unknown): value is object =>
    type.is(value) && entries.every(([key, codec]) => codec.is(readMember(value as object, key)))
  const validate = (input: unknown, context: t.Context): t.Validation<object> => {
    try {
      if (!isRecord(input)) return t.failure(input, context)
      const errors: t.Errors = []
      const built = type.is(input)
      const fields = fieldsOf(input, (codec, value, key) => {
        const inner = t.appendContext(context, key, codec, value)
        const result = !built
          ? codec.validate(value, inner)
          : codec.is(value)
            ? t.success(value)
            : t.failure(value, inner)
        return result._tag === 'Right' ? result.right : errors.push(...result.left)
      })
      if (errors.length > 0) return t.failures(errors)
      return t.success(built ? input : type.construct(fieldsToUse(shapeOfFields, fields)))
    } catch {
      return t.failure(input, context, `reading or making a ${type.name} threw`)
    }
  }
  return new t.Type(type.name, is, validate, (object) => fieldsOf(object, (codec, value) => codec.encode(value)))
}
