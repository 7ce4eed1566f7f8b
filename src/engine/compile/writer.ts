// The text of one generated function, and the values that it refers to.
// Users' keys enter the text only through `quote`; their values and functions stay outside it, as constants.
import { FAIL, type Op } from '../run.js'

export const quote = JSON.stringify

/** A key in an object literal, where a bare `__proto__` would set the prototype. */
export const literalKey = (key: string): string => (key === '__proto__' ? `[${quote(key)}]` : quote(key))

// V8 does not optimise a function of more than 60 kB of bytecode, which is some 40,000 characters of this source.
// Past `LARGE`, the source is cut into functions of about `PART`.
export const LARGE = 36_000
export const PART = 12_000

/**
 * In the text, `F` is `FAIL` and `P` is `Object.prototype`. Whatever gives an `F` also sets `bad`. Until then V8 knows
 * that `bad` is false, and folds each test for `F` away.
 */
export class Writer {
  readonly constants = new Map<unknown, string>([
    [FAIL, 'F'],
    [Object.prototype, 'P'],
  ])
  /** The body of the function. */
  code = ''
  /** The declarations of the functions that the body was cut into. */
  helpers = ''
  private names = 0

  /** `run` is an expression that gives the run. `isLarge`: the function did not fit in one piece. */
  constructor(
    readonly run: string,
    readonly isLarge: boolean,
  ) {}

  put(text: string): void {
    this.code += text
  }

  /** The text that `write` puts, which is taken out of the body again. */
  capture(write: () => void): string {
    const before = this.code
    this.code = ''
    write()
    const written = this.code
    this.code = before
    return written
  }

  constant(value: unknown): string {
    const { constants } = this
    if (!constants.has(value)) constants.set(value, `k${constants.size}`)
    return constants.get(value) as string
  }

  /** A name that nothing else has. */
  name(): string {
    return `v${this.names++}`
  }

  /** Declares a variable. */
  local(value: string): string {
    const name = this.name()
    this.put(`let ${name}=${value};`)
    return name
  }

  /** Declares a function beside the main one, and gives its name. */
  helper(parameters: string, body: string): string {
    const name = this.name()
    this.helpers += `function ${name}(${parameters}){${body}}`
    return name
  }

  /** An expression that calls an operation. */
  call(op: Op, value: string, place: string): string {
    return `${this.constant(op)}(${value},${place},${this.run})`
  }

  /** A statement that calls an operation that reports a fault, and leaves `F` in `into`. */
  fail(into: string, op: Op, value: string, place: string): string {
    return `${into}=${this.call(op, value, place)},bad=true;`
  }

  /** Writes a read that may throw into a variable, and then code that runs unless it did. */
  afterReading(into: string, read: string, caught: Op, place: string, write: () => void): void {
    const label = this.name()
    this.put(`${label}:{try{${into}=${read}}catch(e){${this.fail(into, caught, 'e', place)}break ${label}}`)
    write()
    this.put('}')
  }

  /** Writes code that runs unless a variable holds `F`. */
  unlessFailed(name: string, write: () => void): void {
    const code = this.capture(write)
    if (code) this.put(`if(!${anyFailed([name])}){${code}}`)
  }
}

export const anyFailed = (names: ReadonlyArray<string>): string =>
  `(bad&&(${names.map((name) => `${name}===F`).join('||') || 'false'}))`
