// Runs before the page's bundle, and counts its attempts to generate code.
/* global console, document, Image */
const outcome = { generated: 0, refused: 0, violations: 0 }

globalThis.Function = new Proxy(Function, {
  construct: (target, args) => {
    try {
      const made = Reflect.construct(target, args)
      outcome.generated++
      return made
    } catch (error) {
      outcome.refused++
      throw error
    }
  },
})

// Violations are reported late, but in order. So the page ends with one of its own, an image, and waits for that.
globalThis.finish = () => (new Image().src = '/last')

document.addEventListener('securitypolicyviolation', ({ blockedURI }) => {
  if (blockedURI.endsWith('/last')) console.log(`outcome ${JSON.stringify(outcome)}`)
  else outcome.violations++
})
