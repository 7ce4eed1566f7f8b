// JSON is read as YAML, which takes nearly any slip in it for unquoted text. This finds those slips first.

export interface Comment {
  readonly start: number
  readonly text: string
}

const LITERAL = String.raw`(?:-?\d[\d.]*(?:[eE][+-]?\d+)?|true|false|null)`

/** Quoted texts and YAML's own comments are matched only to be passed over. The `//` of an unquoted URL starts nothing. */
const PIECES = new RegExp(
  [
    String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?`,
    String.raw`(?<=[\s,:[{])'[^']*'?`,
    String.raw`(?<=^|\s)#.*`,
    String.raw`(?=/[/*])(?<=^|[\s,{}[\]"']|["']:|\*/|[\s,:[]${LITERAL})(//.*|/\*[^]*?(?:\*/|$))`,
  ].join('|'),
  'g',
)

export const commentsIn = (text: string): ReadonlyArray<Comment> => {
  const comments: Array<Comment> = []
  for (const { 1: comment, index } of text.matchAll(PIECES)) if (comment) comments.push({ start: index, text: comment })
  return comments
}

export const isUnclosed = ({ text }: Comment): boolean => text.startsWith('/*') && !text.slice(2).endsWith('*/')

/** The text with spaces in place of its comments, so that every line and column stays. */
export const withoutComments = (text: string): string =>
  text.replace(PIECES, (piece, comment?: string) => (comment ? piece.replace(/[^\n]/g, ' ') : piece))

export const isJsonName = (file: string | undefined): boolean => /\.json$/i.test(file ?? '')

/** Whether text that may be either is JSON: by the name of its file, or with no name by the quotes of its first key. */
export const isJson = (text: string, file: string | undefined): boolean => {
  if (isJsonName(file)) return /^\s*(?:\{|\/[/*])/.test(text)
  return !/\.ya?ml$/i.test(file ?? '') && /^\s*\{\s*"/.test(text)
}

const SLIPS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^[‘’‚“”„«»´]/, 'starts with a typographic quote; write a plain "'],
  [/^(?:None|nil|nul|tru|ture|fals|flase)$/, 'is no value in JSON; write null, true or false, or put text in quotes'],
  [new RegExp(String.raw`^${LITERAL}(?:\s*"|[ \t]*\n|(?:\s+${LITERAL})+$)`), 'lacks a comma between two values'],
  [new RegExp(String.raw`^${LITERAL}\s*[;)]$`), 'has a stray character after its value'],
  [/^-?\d+(?:(?:_\d+)+(?:\.\d+)?|\.\d+[fFdD]|[nL])$/, 'is no number in JSON; write its digits alone'],
  [/^[^"]*"$/, 'lacks its opening quote'],
]

/** Why unquoted text in JSON, as it is written, cannot have been meant as text. */
export const slipIn = (written: string): string | undefined => SLIPS.find(([pattern]) => pattern.test(written))?.[1]
