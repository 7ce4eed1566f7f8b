// Mapping onto an existing target.
import type { Either } from '#fp-ts/Either'
import { readMember, readPath, type Bag } from '../model/access.js'
import { definitionOf } from '../model/definition.js'
import { failed, fault, faultsOf, Faulty, type MappingError, type MappingErrors, type Problem } from '../model/error.js'
import { memo } from '../model/memo.js'
import { showPath } from '../model/path.js'
import type { Definition, Plan, Settings } from '../model/plan.js'
import { fieldsOf } from '../model/shape/path.js'
import { contains, containsSchema, type Shape } from '../model/shape/shape.js'
import { sourceOf } from '../plan/trace.js'
import { envOf } from '../engine/lower/plan.js'
import { targetSiteOf } from '../engine/lower/sites.js'
import { closure, type Entry, type Node } from '../engine/program.js'
import { readShape } from '../engine/read/shape.js'
import { FAIL, quietly, report, ROOT, type Op } from '../engine/run.js'
import { beneath, entryFor } from '../mapping/mapping.js'
import { given, hasFailed, REMOVED, type Taking } from './change.js'
import { decodedIn } from './decoded-lists.js'
import { LACKS_OTHERS } from './follow/arranging.js'
import { attempting } from './follow/finish.js'
import { toolsOf } from './follow/plan.js'
import { Held, LOST } from './known/known.js'
import { DEFAULTS, policyOf, type Policy } from './options.js'
import { mergesListsOf, mispairedIn, pairedLists } from './rows.js'
import { shortcutFor } from './shortcut.js'
import type { Task } from './tools.js'
import { amended, written } from './write.js'
import { siteFor } from '../engine/read/custom.js'

/** A key that no list has is a slip. Throws `Faulty`. */
const checkKeys = (target: Shape, policy: Policy): void => {
  const { lists } = policy
  const hasList = (test: (item: Shape) => boolean): boolean =>
    contains(target, (part) => part.kind === 'list' && test(part.item))
  if (typeof lists === 'string' || hasList((item) => mergesListsOf(item, policy))) return
  // A record may be a list that has been indexed.
  const hasKeys = (row: Shape): boolean => fieldsOf(row).length > 0 && mergesListsOf(row, policy)
  if (contains(target, (part) => part.kind === 'dict' && hasKeys(part.value))) return
  if (!hasList((item) => fieldsOf(item).length > 0)) return
  const keys = lists.by.map((key) => showPath([key])).join(' and ')
  throw new Faulty(fault(`no list in the target has elements with ${keys} to merge by`))
}

const MISPAIRED: Problem = {
  code: 'missing',
  message: 'cannot be merged, since the keys of its elements cannot be told from the patch as it is',
}

const lowerUpdate = (plan: Plan, task: Task, policy: Policy, settings: Settings): Node => {
  const { target } = plan
  checkKeys(target, policy)
  const env = envOf({ ...settings, cycles: 'error' })
  const isCut = env.maxDepth !== undefined
  const site = { ...targetSiteOf(plan, ROOT), isTarget: true }
  const checking = readShape(target, { env, mode: 'typed', isTarget: true, isStored: true, discard: !isCut }, site)
  // No schema can tell its own converted values, so the run is told that the stored ones are such.
  const converts = contains(target, (part) => part.kind === 'custom' && part.recheck?.outputs !== undefined)
  const noting = converts ? readShape(target, { env, mode: 'typed', isStored: true, isDecoded: true }, site) : undefined
  const hasSchema = containsSchema(plan.source)
  const isPlain =
    task === 'patch' && policy.nulls === 'write' && policy.overwrite === 'always' && policy.lists === 'replace'
  const shortcut = isPlain ? shortcutFor(plan, env) : undefined
  return closure((build) => {
    const tools = toolsOf(task, policy, env, build)
    const follow = tools.follower(plan, 'wire')
    const restore = tools.restorer(plan)
    const check = build(checking)
    const noteStored = noting && build(noting)
    const probing = tools.probing().follower(plan, 'wire')
    const probe: Op = (input, place, run) => probing(given(input, { policy }), LOST, LOST, place, run)
    const onWire = siteFor('wire', plan.source, ROOT)
    const unpaired: Taking = { policy, slots: new Map() }

    const update: Op = (input, place, run) => {
      const { existing } = run.call
      if (noteStored) quietly(noteStored, existing, place, run)
      const lists =
        policy.lists === 'replace'
          ? undefined
          : pairedLists(target, quietly(probe, input, place, run), existing, policy)
      const unfollowed = task === 'patch' ? (lists?.unfollowed ?? []) : []
      for (const lands of unfollowed) report({ ...LACKS_OTHERS, path: sourceOf(plan, lands), lands }, ROOT, place, run)
      if (unfollowed.length > 0) return FAIL
      const taking = lists ? { policy, slots: lists.slots } : unpaired
      if (lists) decodedIn(run).slots = lists.slots
      const old = new Held(existing, target)
      const change = follow(
        input === undefined ? REMOVED : given(input, taking),
        restore(old, run.groups, run),
        old,
        onWire === ROOT ? place : { up: place, site: onWire },
        run,
      )
      if (hasFailed(change)) return FAIL
      // The probe may have had to take keys that a schema has not parsed, or have lost them in a function.
      const mayMispair = typeof policy.lists !== 'string' && (hasSchema || decodedIn(run).values.size > 0)
      const [lands] = mayMispair ? mispairedIn(change, existing, policy) : []
      if (lands) return report({ ...MISPAIRED, path: sourceOf(plan, lands), lands }, ROOT, place, run)
      const result = attempting('making the target', () => written(target, change, existing, tools), place, run)
      const checked = result === FAIL ? FAIL : check(result, place, run)
      if (checked === FAIL) return FAIL
      return isCut ? written(target, amended(target, undefined, result, checked, 'final'), result, tools) : result
    }
    if (!shortcut) return update

    // Whatever goes wrong on the shortcut is for the long way to name.
    const translate = build(shortcut.node)
    return (input, place, run) => {
      if (run.polluted) return update(input, place, run)
      run.muted = true
      const values = translate(input, place, run)
      const result =
        values === FAIL || !shortcut.takes(input) ? FAIL : shortcut.overlay(values as Bag, run.call.existing)
      const isSound = result !== FAIL && check(result, place, run) !== FAIL
      run.muted = false
      return isSound ? result : update(input, place, run)
    }
  })
}

const entryOfUpdate = (mapping: Definition, policy: Policy): Entry => {
  const { patchOf } = mapping
  const task = patchOf ? 'patch' : 'whole'
  return entryFor(
    patchOf ? beneath(mapping, () => patchOf) : mapping,
    `${task} ${JSON.stringify(policy)}`,
    (plan, settings) => lowerUpdate(plan, task, policy, settings),
  )
}

/** `into` is called anew for each existing target, and mostly with no options. */
const plainEntryOf = /* @__PURE__ */ memo((mapping: Definition) => entryOfUpdate(mapping, DEFAULTS))

/** A field is the caller's to give if its object is new, or its null took it away. Any other should have been stored. */
const blamed = (error: MappingError, existing: unknown, input: unknown): MappingError => {
  if (error.code !== 'invalid_target' || error.received !== 'undefined' || !error.target) return error
  try {
    const isNew = readPath(existing, error.target.slice(0, -1), readMember) == null
    const isCleared =
      readPath(input, error.source, readMember) === null && readPath(existing, error.target, readMember) !== undefined
    return isNew || isCleared ? { ...error, code: 'missing' } : error
  } catch {
    return error
  }
}

export const into = (
  mapping: unknown,
  existing: unknown,
  options?: unknown,
): ((input: unknown) => Either<MappingErrors, unknown>) => {
  try {
    const policy = policyOf(options)
    const definition = definitionOf(mapping)
    const call = definition.settings ? { ...definition.settings, existing } : { existing }
    return (input) => {
      const result = (policy === DEFAULTS ? plainEntryOf(definition) : entryOfUpdate(definition, policy))(input, call)
      return result._tag === 'Right' ? result : failed(result.left.map((error) => blamed(error, existing, input)))
    }
  } catch (cause) {
    return () => failed(faultsOf(cause))
  }
}
