import * as z from 'zod'

/** With `strict`, a schema that zod cannot compile is an error, and not quietly left to its interpreter. */
export const compiled = (schema, strict = true) => {
  const fast = z.compile(schema, { strict })
  return (input) => fast.safeParse(input)
}
