// Runs where the optional peers are not installed. Only `Laws` and `Xml.validate` may need them.
import { match } from 'node:assert'
import * as Xml from 'routelens/Xml'
import { core, right, run, same } from './core.js'
import { wings, XSD } from './wings.js'

const uses = Object.entries({ ...core, ...wings }).filter(([name]) => !/\/(Laws|Xml)$/.test(name))
await run(Object.fromEntries(uses), (name) => import(name))

same(Xml.write({ root: 'id', declaration: false })(7), right('<id>7</id>'))
match((await Xml.validate(XSD)('<id>7</id>')()).left[0].message, /libxml2-wasm/)
