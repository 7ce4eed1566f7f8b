version: 1
routes:
  age: { from: age, via: [toOption, { ifSome: toNumber }] }
