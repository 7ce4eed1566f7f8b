// Not run where code generation is forbidden: both sides would be the interpreter.
import * as M from 'routelens/Mapping'
import { frozen } from '../support/results.js'
import { code } from './generator/code.js'
import { damage, sample } from './generator/values.js'
import { accepted, law } from './law.js'
import { patchOf } from './oracles/patches.js'

const SETTINGS = [
  {},
  {},
  { groups: ['closed'] },
  { cycles: 'preserve' },
  { maxDepth: 1 },
  { limits: { errors: 1, depth: 2 } },
]
const POLICIES = [{}, { nulls: 'skip', lists: 'append' }, { overwrite: 'ifEmpty' }, { lists: { by: 'id' } }]

const WAYS = {
  decode: (mapping) => mapping.decode,
  map: (mapping) => mapping.map,
  partial: (mapping) => M.partial(mapping).decode,
  into: M.into,
  patch: (mapping, existing, policy) => M.into(M.partial(mapping), existing, policy),
}

/** What `run` gives, and how many functions were generated meanwhile. */
const watchingCodeGeneration = (run) => {
  const { Function } = globalThis
  let generated = 0
  globalThis.Function = new Proxy(Function, {
    construct: (target, args) => {
      const made = Reflect.construct(target, args)
      generated++
      return made
    },
  })
  try {
    const results = run()
    return { results, generated }
  } finally {
    globalThis.Function = Function
  }
}

law(
  'Engines: both give the same results and errors, in the same order',
  { atLeast: { compiled: 0.9 }, takesWild: true },
  (made, dice, { count, fail }) => {
    const [settings, policy] = [dice.pick(SETTINGS), dice.pick(POLICIES)]
    const other = dice.pick(['map', 'partial', 'into', 'patch'])
    // A mapping of its own, which no other law has had compiled.
    const { mapping } = made.again()
    const [{ input, view } = {}] = accepted(made, dice, 2)
    const valid = [sample(made.kind, dice), patchOf(made.kind, input, dice)]
    const inputs = frozen([...valid, ...valid.map((one) => damage(one, dice)), damage(damage(valid[0], dice), dice)])

    const [interpreted, compiled] = [false, true].map((compile) =>
      watchingCodeGeneration(() => {
        const one = M.configure({ ...settings, compile })(mapping)
        return ['decode', other].flatMap((way) =>
          inputs.map((given) => ({ way, input: given, result: WAYS[way](one, view, policy)(given) })),
        )
      }),
    )
    if (interpreted.generated > 0) fail('code is generated under compile: false', {})
    if (compiled.generated > 0) count('compiled')
    compiled.results.forEach(({ result, ...facts }, index) => {
      const expected = interpreted.results[index].result
      if (code(result) !== code(expected))
        fail('the engines differ', {
          settings,
          policy,
          existing: view,
          ...facts,
          compiled: result,
          interpreted: expected,
        })
    })
  },
)
