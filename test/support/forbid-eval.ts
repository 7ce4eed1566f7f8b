// Refuses `new Function` to routelens alone, as a Content-Security-Policy would, so that the interpreter takes over.
// Test dependencies such as ajv still get to generate code.
const refusing = new Proxy(Function, {
  construct: (target, args) => {
    if (/engine[\\/]compile/.test(new Error().stack ?? '')) throw new EvalError('code generation is forbidden')
    return Reflect.construct(target, args)
  },
})

globalThis.Function = refusing
