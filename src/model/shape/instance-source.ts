// Making an instance, as source with its keys written out. Whatever is unusual goes to the functions of `instance.ts`.
import type { Bag } from '../access.js'
import type { Generate } from '../generated.js'
import { upperFirst } from '../names.js'

export interface Making {
  readonly keys: ReadonlyArray<string>
  readonly prototype: object
  /** Gives the instance; for a factory, with its fields. */
  readonly create: (fields: Bag) => unknown
  /** How fields are then written; for a factory, not at all. */
  readonly writes: 'setters' | 'bare' | undefined
  readonly write: (made: object, key: string, value: unknown) => void
  /** Throws unless the instance is sound. */
  readonly verify: (made: unknown, fields: Bag) => object
}

const quote = JSON.stringify

const method = (verb: string, key: string): string => `made[${quote(verb + upperFirst(key))}]`

const writing = (key: string, { writes, write }: Making, constant: (value: unknown) => string): string => {
  const name = quote(key)
  const setter = method('set', key)
  const isInherited = `${constant(Object.prototype)}[${quote(`set${upperFirst(key)}`)}]`
  const bySetter = `if(typeof ${setter}==="function"&&!${isInherited})${setter}(field);else `
  const hasNoGetter = ['get', 'is', 'has'].map((verb) => `${method(verb, key)}===undefined`).join('&&')
  const isAssignable = writes === 'bare' ? `${hasNoGetter}&&!(${name} in made)` : hasNoGetter
  const assignment = `if(${isAssignable})made[${name}]=field;else ${constant(write)}(made,${name},field)`
  return `field=value[${name}];if(field!==undefined&&(!(${name} in ${constant(Object.prototype)})||Object.hasOwn(value,${name}))){${writes === 'bare' ? '' : bySetter}${assignment}}`
}

const readingBack = (key: string): string => {
  const getter = method('get', key)
  const name = quote(key)
  return `field=made[${name}];if(field===undefined&&typeof ${getter}==="function")field=${getter}();if(field!==value[${name}])break same;`
}

export const makingSource =
  (making: Making): Generate =>
  (constant) => {
    const { keys, prototype, create, writes, verify } = making
    const written = writes ? keys.map((key) => writing(key, making, constant)).join('') : ''
    const isInstance = `${constant(Object.prototype.isPrototypeOf)}.call(${constant(prototype)},made)`
    const same = `same:if(typeof made==="object"&&${isInstance}){${keys.map(readingBack).join('')}return made}`
    return `let field,made=${constant(create)}(value);${written}${same}return ${constant(verify)}(made,value)`
  }
