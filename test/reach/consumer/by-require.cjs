/* global console, require */
/* eslint-disable @typescript-eslint/no-require-imports -- `require` is what this file tries. */
const { core, run, same } = require('./core.js')
const { wings } = require('./wings.js')

import('routelens/Mapping')
  .then((imported) => same(imported.build === require('routelens/Mapping').build, true))
  .then(() => run({ ...core, ...wings }, (name) => require(name)))
  .then((names) => console.log(names.join('\n')))
