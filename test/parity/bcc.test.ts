import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Registry from 'routelens/Registry'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'

const Cook = t.type({ name: t.string, home: t.type({ town: t.string }) })
const Recipe = t.type({ title: t.string, note: K.nullable(t.string), serves: t.number, cook: Cook })
const cook = { name: 'Ravi', home: { town: 'Pune' } }
const recipe = { title: 'Dal', note: null, serves: 4, cook }

class Oven {
  brand = 'Ember'
  #heat = 220
  getHeat() {
    return this.#heat
  }
  get lit() {
    return this.#heat > 0
  }
}
const Dial = t.type({ brand: t.string, heat: t.number, lit: t.boolean })
const toDial = pipe(M.between(K.instance(Oven, Dial.props), Dial), M.auto(), M.build)
const dial = { brand: 'Ember', heat: 220, lit: true }

test('the default map reads properties and getters', () => {
  expect(toDial.map(new Oven())).toStrictEqual(E.right(dial))
})

test('a source path goes deep', () => {
  expect(pipe(M.from(Recipe), M.route('cook.home.town', 'origin'), M.build).map(recipe)).toStrictEqual(
    E.right({ origin: 'Pune' }),
  )
})

test('a member is a closure, a constant or an expression', () => {
  const mapping = pipe(
    M.from(Recipe),
    M.compute(({ title, cook }) => `${cook.name}'s ${title}`, 'heading'),
    M.constant('main', 'course'),
    M.compute(Spec.expression<number>('source.serves * 2'), 'doubled'),
    M.build,
  )
  expect(mapping.map(recipe)).toStrictEqual(E.right({ heading: "Ravi's Dal", course: 'main', doubled: 8 }))
})

test('an if-null filter gives a default', () => {
  const mapping = pipe(M.from(Recipe), M.route('note', C.orElse('none'), 'note'), M.build)
  expect(mapping.map(recipe)).toStrictEqual(E.right({ note: 'none' }))
  expect(mapping.map({ ...recipe, note: '' })).toStrictEqual(E.right({ note: '' }))
})

test('objects and arrays are mapped deeply', () => {
  const toCredit = pipe(M.from(Cook), M.route('name', 'by'), M.build)
  const toDish = pipe(M.from(Recipe), M.route('cook', C.nested(toCredit), 'credit'), M.build)
  const mapping = pipe(
    M.from(t.type({ recipes: t.array(Recipe) })),
    M.route('recipes', C.each(C.nested(toDish)), 'dishes'),
    M.build,
  )
  expect(mapping.map({ recipes: [recipe] })).toStrictEqual(E.right({ dishes: [{ credit: { by: 'Ravi' } }] }))
})

const cards = pipe(M.between(Recipe, t.partial({ title: t.string, note: K.nullable(t.string) })), M.auto())
const toCard = M.build(cards)

test('an ignored member keeps what the target has', () => {
  const mapping = pipe(cards, M.ignore('title'), M.build)
  expect(M.into(mapping, { title: 'Soup', note: 'hot' })(recipe)).toStrictEqual(E.right({ title: 'Soup', note: null }))
})

test('what is set is not overwritten', () => {
  const update = M.into(toCard, { title: 'Soup', note: null }, { overwrite: 'ifEmpty' })
  expect(update({ ...recipe, note: 'mild' })).toStrictEqual(E.right({ title: 'Soup', note: 'mild' }))
})

test('null is skipped', () => {
  expect(M.into(toCard, { title: 'Soup', note: 'hot' }, { nulls: 'skip' })(recipe)).toStrictEqual(
    E.right({ title: 'Dal', note: 'hot' }),
  )
})

test('a registered map is found by its source and target', () => {
  expect(Registry.map(Registry.of(toCard, toDial), { target: Dial })(new Oven())).toStrictEqual(E.right(dial))
})
