version: 1
routes:
  pin: { from: pin, via: { withMessage: { via: [trim, { minLength: 4 }], message: needs four digits } } }
