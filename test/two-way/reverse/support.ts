import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { expect } from 'vitest'
import { faults, frozen, right } from '../../support/results.js'
import { mapping } from '../support.js'

const { string, number } = t
export const back = (forth, fill?) => right(M.reverse(forth, fill))
export const there = (forth, wire, fill?) => right(back(forth, fill).map(frozen(right(forth.decode(wire)))))
export const returns = (forth, ...wires) => wires.forEach((wire) => expect(there(forth, wire)).toStrictEqual(wire))
export const lost = (forth, fill?) => faults(M.reverse(forth, fill)).map((line) => line.replace('irreversible ', ''))

export const Label = t.type({ label_name: string, label_id: number })
export const toLabel = mapping(M.from(Label), M.routes({ name: 'label_name', id: 'label_id' }))
export const toName = mapping(M.from(Label), M.route('label_name', 'name'))
export const label = { label_name: 'bug', label_id: 1 }
