// What the three ways of matching share: a JavaScript pattern in Unicode mode, as a tree.
import type { AST } from '@eslint-community/regexpp'

/** A part that takes exactly one character. */
export type Atom = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass

export const isAtom = (node: AST.Element): node is Atom =>
  node.type === 'Character' ||
  node.type === 'CharacterClass' ||
  node.type === 'CharacterSet' ||
  node.type === 'ExpressionCharacterClass'

/** The flags that hold inside a group, which may change them, as `(?i:...)` does. */
export const flagsInside = (group: AST.Group | AST.CapturingGroup, outer: string): string => {
  if (group.type !== 'Group' || !group.modifiers) return outer
  const { add, remove } = group.modifiers
  return [...new Set(outer + add.raw)].filter((flag) => !remove?.raw.includes(flag)).join('')
}
