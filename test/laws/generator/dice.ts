/** Seeded chance, for code that draws one thing after another. The same seeds give the same throws. */
export const diceOf = (...seeds) => {
  let state = seeds.reduce((mixed, seed) => Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) + seed, 1)
  let count = 0
  const fraction = () => {
    // A counter, scrambled by the finaliser of MurmurHash3.
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }
  const below = (limit) => Math.floor(fraction() * limit)
  return {
    fraction,
    below,
    chance: (share) => fraction() < share,
    pick: (options) => options[below(options.length)],
    /** A number that these dice have not given before. */
    serial: () => ++count,
  }
}
