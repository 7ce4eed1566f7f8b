// A term as generated source. The source does the common case in place, and hands any other to the term's own functions.
// An expression's keys enter it only through `JSON.stringify`; its values stay outside, as constants.
import { generated } from '../../engine/compile/compile.js'
import { entryOf } from '../../model/memo.js'
import type { Frame } from './values.js'

export type Evaluate = (frame: Frame) => unknown

/** Writes the statements of a term, in which `f` is the frame, and gives the name that then holds its value. */
export type Write = (out: Code) => string

export interface Writable {
  run: Evaluate
  readonly write?: Write
}

export class Code {
  readonly #constants = new Map<unknown, string>()
  #text = ''
  #names = 0

  /** The name by which the source knows a value. */
  use(value: unknown): string {
    return entryOf(this.#constants, value, () => `k${this.#constants.size}`)
  }

  put(statements: string): void {
    this.#text += statements
  }

  /** Declares a variable, and gives its name. */
  local(value = 'undefined'): string {
    const name = `v${this.#names++}`
    this.put(`let ${name}=${value};`)
    return name
  }

  /** Writes a part of the term, and gives the name of its value. */
  part(term: Writable): string {
    return term.write ? term.write(this) : this.local(`${this.use(term.run)}(f)`)
  }

  /** The function that `around` writes around the statements so far; or nothing, if the JavaScript engine will not take it. */
  finish<F>(around: (statements: string) => string): F | undefined {
    const values = Object.fromEntries([...this.#constants].map(([value, name]) => [name, value]))
    return generated<F>(values, around(this.#text))
  }
}

/** The same term, which generates its function when it is first run. A parent that writes it in place never runs it. */
export const generating = <T extends Writable>(term: T): T => {
  if (!term.write) return term
  const copy: T = {
    ...term,
    run: (frame: Frame) => {
      const out = new Code()
      const result = out.part(term)
      copy.run = out.finish<Evaluate>((statements) => `function(f){${statements}return ${result}}`) ?? term.run
      return copy.run(frame)
    },
  }
  return copy
}
