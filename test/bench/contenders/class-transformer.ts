import 'reflect-metadata'
import { Expose, plainToInstance, Transform, Type } from 'class-transformer'
import { tables } from '../members.js'

const classOf = (table) => {
  class Target {}
  for (const [key, member] of Object.entries(table)) {
    const [name, inner] = typeof member === 'function' ? [key] : [member].flat()
    const Inner = inner && classOf(inner)
    const decorators = [
      Expose({ name }),
      Inner && Type(() => Inner),
      typeof member === 'function' && Transform(({ obj }) => member(obj)),
    ]
    for (const decorate of decorators.filter(Boolean)) decorate(Target.prototype, key)
  }
  return Target
}

const options = { excludeExtraneousValues: true }

export const [flat, issue, order] = tables
  .map(classOf)
  .map((Target) => (input) => plainToInstance(Target, input, options))
export const valueOf = (result) => structuredClone(result)
