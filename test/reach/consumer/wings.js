// A use of each module outside the core.
import { right, ROW, same, USER } from './core.js'

export const XSD = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="id" type="int"/></schema>'

export const wings = {
  'routelens/Async': async (A, { t, pipe, M, Row }) => {
    const load = (ids) => async () => right(new Map(ids.map((id) => [id, `one of ${ids.length}`])))
    const teams = A.batchSource({ name: 'teams', codec: t.string, load })
    const toMember = pipe(M.from(Row), A.load('user_id', teams, 'team'), A.build)
    const members = await toMember.decodeAll([ROW, { ...ROW, user_id: 8 }])()
    same(members, right([{ team: 'one of 2' }, { team: 'one of 2' }]))
  },
  'routelens/Dates': (Dates) => {
    const read = Dates.parse('dd.MM.yyyy HH:mm', { zone: 'Europe/Berlin' })
    same(read('01.07.2024 12:00'), right(new Date(Date.UTC(2024, 6, 1, 10))))
  },
  'routelens/Json': (Json, { toUser }) => {
    const text = JSON.stringify(ROW)
    for (const json of [text, new globalThis.TextEncoder().encode(text)]) same(Json.decode(toUser)(json), right(USER))
  },
  'routelens/JsonSchema': (JsonSchema, { pipe, M }) => {
    const Row = JsonSchema.toCodec({ type: 'object', properties: { user_id: { type: 'integer' } } }).right
    same(pipe(M.from(Row), M.route('user_id', 'id'), M.build).decode(ROW), right({ id: 7 }))
  },
  'routelens/Laws': async (Laws, { t, pipe, M, C }, load) => {
    const fc = await load('fast-check')
    const [Text, inputs] = [t.type({ text: t.string }), fc.record({ text: fc.constant(' a ') })]
    const toTrimmed = pipe(M.between(Text, Text), M.route('text', C.trim, 'text'), M.build)
    same(Laws.roundTrip(toTrimmed, inputs), right(undefined))
    same(Laws.roundTrip(toTrimmed, inputs, { exact: true }).left.example, { text: ' a ' })
  },
  'routelens/Spec': (Spec) => {
    const parsed = Spec.parse('version: 1\nroutes:\n  twice: { expression: source.user_id * 2 }\n')
    same(parsed.right?.decode(ROW) ?? parsed, right({ twice: 14 }))
  },
  'routelens/SpecFile': async (SpecFile) => {
    const read = await SpecFile.read('user.yaml')()
    same(read.right?.decode(ROW) ?? read, right({ name: 'Zoë', next: 8 }))
  },
  'routelens/Xml': async (Xml) => {
    same(Xml.write({ root: 'id', declaration: false })(7), right('<id>7</id>'))
    same(await Xml.validate(XSD)('<id>7</id>')(), right('<id>7</id>'))
    same((await Xml.validate(XSD)('<id>x</id>')()).left[0].position.line, 1)
  },
}
