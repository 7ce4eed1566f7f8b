// A matcher that backtracks as JavaScript's does, but counts its steps. It takes the patterns that RE2 cannot, such as
// those with lookarounds or backreferences. JavaScript itself still decides about each single character.
import { visitRegExpAST, type AST } from '@eslint-community/regexpp'
import { entryOf } from '../../model/memo.js'
import { spend, type Meter } from '../budget.js'
import { flagsInside, isAtom } from './syntax.js'

/** Three for each group or quantifier. A list is never changed, so a choice can keep the one that it was made with. */
type Registers = ReadonlyArray<number>

interface State {
  readonly text: string
  readonly meter: Meter
  /** The steps that are left of those that the length of the text earns. */
  credit: number
  at: number
  registers: Registers
  /** What to try if the present way fails, the latest first. */
  choices: Choice | undefined
}

interface Choice {
  readonly step: Step
  readonly at: number
  readonly registers: Registers
  readonly earlier: Choice | undefined
}

/** Gives the step that comes next, or nothing if this way fails. */
type Step = (state: State) => Step | undefined

const MATCHED: Step = () => undefined

interface Setting {
  readonly flags: string
  /** Inside a lookbehind, the text is read from right to left. */
  readonly isBackward: boolean
  /** The groups that a backreference reads. No other needs to be captured. */
  readonly captured: ReadonlyArray<AST.CapturingGroup>
  readonly firstRegisterOf: (node: AST.Node) => number
}

const pay = (state: State, steps: number): void => {
  if ((state.credit -= steps) < 0) spend(state.meter, steps)
}

const set = (state: State, register: number, value: number): void => {
  if (state.registers[register] === value) return
  pay(state, 4 + (state.registers.length >> 2))
  const registers = [...state.registers]
  registers[register] = value
  state.registers = registers
}

const get = (state: State, register: number): number => state.registers[register] ?? -1

const offer = (state: State, step: Step): void => {
  state.choices = { step, at: state.at, registers: state.registers, earlier: state.choices }
}

const matchesFrom = (first: Step, state: State): boolean => {
  let step: Step | undefined = first
  while (step !== MATCHED) {
    pay(state, 1)
    step = step(state)
    if (step) continue
    const choice = state.choices
    if (!choice) return false
    step = choice.step
    state.at = choice.at
    state.registers = choice.registers
    state.choices = choice.earlier
  }
  return true
}

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1)

/** One character, or with `width` of 0 a place, that JavaScript tests. */
const byJavaScript = (raw: string, width: 0 | 1, { flags, isBackward }: Setting, next: Step): Step => {
  const pattern = new RegExp(raw, `${flags}uy`)
  const stepsBack = isBackward && width === 1
  return (state) => {
    const { text, at } = state
    const from = stepsBack ? at - widthAt(text, at - 2) : at
    pattern.lastIndex = from
    if (from < 0 || !pattern.test(text)) return undefined
    state.at = stepsBack ? from : pattern.lastIndex
    return next
  }
}

const lookaround = (node: AST.LookaroundAssertion, setting: Setting, next: Step): Step => {
  const inner = eitherOf(node.alternatives, { ...setting, isBackward: node.kind === 'lookbehind' }, MATCHED)
  return (state) => {
    const { at, registers, choices } = state
    state.choices = undefined
    const isFound = matchesFrom(inner, state)
    state.at = at
    state.choices = choices
    if (!isFound) state.registers = registers
    return isFound === node.negate ? undefined : next
  }
}

/** A group's registers hold the start and the end of its last capture, and where it was last entered. */
const capture = (node: AST.CapturingGroup, setting: Setting, next: Step): Step => {
  const first = setting.firstRegisterOf(node)
  const inner = eitherOf(node.alternatives, setting, (state) => {
    set(state, first, Math.min(get(state, first + 2), state.at))
    set(state, first + 1, Math.max(get(state, first + 2), state.at))
    return next
  })
  return (state) => {
    set(state, first + 2, state.at)
    return inner
  }
}

const isSameButForCase = (one: string, other: string): boolean => {
  const others = [...other]
  return [...one].every((character, at) => /^([^])\n\1$/iu.test(`${character}\n${others[at] ?? ''}`))
}

const backreference = (node: AST.Backreference, setting: Setting, next: Step): Step => {
  const { flags, isBackward, firstRegisterOf } = setting
  const groups = [node.resolved].flat().map(firstRegisterOf)
  return (state) => {
    const { text, at } = state
    const group = groups.find((first) => get(state, first) >= 0)
    if (group === undefined) return next
    const wanted = text.slice(get(state, group), get(state, group + 1))
    pay(state, wanted.length)
    const from = isBackward ? at - wanted.length : at
    const found = from < 0 ? '' : text.slice(from, from + wanted.length)
    state.at = isBackward ? from : from + wanted.length
    const splitsPair = widthAt(text, state.at - 1) === 2
    return !splitsPair && (found === wanted || (flags.includes('i') && isSameButForCase(wanted, found)))
      ? next
      : undefined
  }
}

/** A quantifier's registers hold how many laps are done, and where the present one began. */
const repetition = (node: AST.Quantifier, setting: Setting, next: Step): Step => {
  const { min, max, greedy, element } = node
  const laps = setting.firstRegisterOf(node)
  const start = laps + 1
  const mayBeEmpty = !isAtom(element)
  const inside = setting.captured.filter((group) => group.start >= node.start && group.end <= node.end)
  const cleared = inside.map(setting.firstRegisterOf)
  const decide: Step = (state) => {
    if (get(state, laps) >= max) return next
    if (get(state, laps) < min) return beginLap
    offer(state, greedy ? next : beginLap)
    return greedy ? beginLap : next
  }
  const body = stepOf(element, setting, (state) => {
    const done = get(state, laps)
    if (mayBeEmpty && done >= min && state.at === get(state, start)) return undefined
    // With no upper bound, the count is of no use once it has reached the lower one.
    if (done < min || max !== Infinity) set(state, laps, done + 1)
    return decide
  })
  const beginLap: Step = (state) => {
    if (mayBeEmpty) set(state, start, state.at)
    for (const first of cleared) set(state, first, -1)
    return body
  }
  return (state) => {
    set(state, laps, 0)
    return decide
  }
}

const stepOf = (node: AST.Element, setting: Setting, next: Step): Step => {
  if (isAtom(node)) return byJavaScript(node.raw, 1, setting, next)
  switch (node.type) {
    case 'Group':
      return eitherOf(node.alternatives, { ...setting, flags: flagsInside(node, setting.flags) }, next)
    case 'CapturingGroup':
      return setting.captured.includes(node) ? capture(node, setting, next) : eitherOf(node.alternatives, setting, next)
    case 'Quantifier':
      return repetition(node, setting, next)
    case 'Assertion':
      return 'alternatives' in node ? lookaround(node, setting, next) : byJavaScript(node.raw, 0, setting, next)
    case 'Backreference':
      return backreference(node, setting, next)
  }
}

const eitherOf = (alternatives: ReadonlyArray<AST.Alternative>, setting: Setting, next: Step): Step =>
  alternatives
    .map(({ elements }) => {
      const lastFirst = setting.isBackward ? elements : [...elements].reverse()
      return lastFirst.reduce((after, element) => stepOf(element, setting, after), next)
    })
    .reduceRight((later, first) => (state) => {
      offer(state, later)
      return first
    })

/** A match that goes through its text a few times and no more costs the run nothing. */
const CREDIT_PER_CHARACTER = 50

/** Tells whether a text holds a match. Throws `OUT_OF_STEPS`. */
export const countingMatcher = (pattern: AST.Pattern, flags: string): ((text: string, meter: Meter) => boolean) => {
  const captured: Array<AST.CapturingGroup> = []
  visitRegExpAST(pattern, { onBackreferenceEnter: ({ resolved }) => captured.push(...[resolved].flat()) })
  const firsts = new Map<AST.Node, number>()
  const firstRegisterOf = (node: AST.Node): number => entryOf(firsts, node, () => firsts.size * 3)
  const first = eitherOf(pattern.alternatives, { flags, isBackward: false, captured, firstRegisterOf }, MATCHED)
  const blank: Registers = new Array<number>(firsts.size * 3).fill(-1)
  return (text, meter) => {
    const credit = CREDIT_PER_CHARACTER * text.length
    const state: State = { text, meter, credit, at: 0, registers: blank, choices: undefined }
    for (let start = 0; start <= text.length; start += widthAt(text, start)) {
      state.at = start
      state.registers = blank
      if (matchesFrom(first, state)) return true
    }
    return false
  }
}
