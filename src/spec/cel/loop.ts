// The three ways in which a macro goes through its items, each as a function and as source.
import { spend } from '../budget.js'
import type { Code } from './generate.js'
import { decide, writeAttempt, writeVerdict } from './logic.js'
import { blaming, type Term } from './terms.js'
import type { Trail } from './trail.js'
import { dataOf, type Frame } from './values.js'

export type Items = ReadonlyArray<unknown>

export interface Loop {
  /** The place of its variable in a frame. */
  readonly slot: number
  /** The steps that each item counts as. */
  readonly cost: number
  /** Where the item is that a failure is laid at, unless it has a place of its own. */
  readonly trail: Trail | undefined
}

/** Works on a list of items. `write` takes the name of that list, and gives the name of the result. */
export interface Pass<A> {
  readonly run: (frame: Frame, items: Items) => A
  readonly write: (out: Code, items: string) => string
}

/** Works out a term of a macro's body for one item. */
const lap = ({ slot, cost, trail }: Loop, term: Term, frame: Frame, item: unknown): unknown => {
  spend(frame, cost)
  frame.variables[slot] = dataOf(item)
  try {
    return term.run(frame)
  } catch (cause) {
    throw blaming(cause, trail, frame)
  }
}

const writeLap = ({ slot, cost, trail }: Loop, term: Term, out: Code, item: string): string => {
  const result = out.local()
  out.put(`${out.use(spend)}(f,${cost});f.variables[${slot}]=${out.use(dataOf)}(${item});try{`)
  out.put(`${result}=${out.part(term)}}catch(e){throw ${out.use(blaming)}(e,${out.use(trail)},f)}`)
  return result
}

const writeEach = (out: Code, items: string, writeBody: (index: string) => void): void => {
  const index = out.local('0')
  out.put(`for(;${index}<${items}.length;${index}++){`)
  writeBody(index)
  out.put('}')
}

/** The value of a term for each item. Unlike `Array#map`, it does not pass over holes. */
export const mapping = (loop: Loop, term: Term): Pass<Items> => ({
  run: (frame, items) => {
    const results = new Array<unknown>(items.length)
    for (let index = 0; index < items.length; index++) results[index] = lap(loop, term, frame, items[index])
    return results
  },
  write: (out, items) => {
    const results = out.local(`new Array(${items}.length)`)
    writeEach(out, items, (index) =>
      out.put(`${results}[${index}]=${writeLap(loop, term, out, `${items}[${index}]`)};`),
    )
    return results
  },
})

/** The items for which a condition holds. */
export const keeping = (loop: Loop, holds: Term): Pass<Items> => ({
  run: (frame, items) => items.filter((item) => lap(loop, holds, frame, item)),
  write: (out, items) => {
    const results = out.local('[]')
    writeEach(out, items, (index) => {
      const item = out.local(`${items}[${index}]`)
      out.put(`if(${item}===undefined&&!(${index} in ${items}))continue;`)
      out.put(`if(${writeLap(loop, holds, out, item)})${results}.push(${item});`)
    })
    return results
  },
})

/** `exists` if `decisive` is true, and `all` if it is false. */
export const deciding = (loop: Loop, holds: Term, decisive: boolean): Pass<boolean> => ({
  run: (frame, items) => decide(items.length, (index) => lap(loop, holds, frame, items[index]), decisive, frame),
  write: (out, items) =>
    writeVerdict(out, decisive, (verdict) =>
      writeEach(out, items, (index) => {
        writeAttempt(out, verdict, () => writeLap(loop, holds, out, `${items}[${index}]`))
        out.put(`if(${verdict.result}===${decisive})break;`)
      }),
    ),
})

/** One pass, and then another over its result. */
export const andThen = <A>(first: Pass<Items>, second: Pass<A>): Pass<A> => ({
  run: (frame, items) => second.run(frame, first.run(frame, items)),
  write: (out, items) => second.write(out, first.write(out, items)),
})

/** A pass, and then a function of its result and of the items that it was given. */
export const finishing = <A>(pass: Pass<Items>, finish: (frame: Frame, result: Items, items: Items) => A): Pass<A> => ({
  run: (frame, items) => finish(frame, pass.run(frame, items), items),
  write: (out, items) => out.local(`${out.use(finish)}(f,${pass.write(out, items)},${items})`),
})
