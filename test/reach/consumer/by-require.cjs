/* global console, require */
/* eslint-disable @typescript-eslint/no-require-imports -- `require` is what this file tries. */
const { core, run } = require('./core.js')
const { wings } = require('./wings.js')

run({ ...core, ...wings }, (name) => require(name)).then((names) => console.log(names.join('\n')))
