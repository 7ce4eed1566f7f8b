// Signatures for a reader. The declared ones carry much that only steers inference or words a compile error.
import ts from 'typescript'
import type { Entry } from './surface.js'

/**
 * What a helper type means to a reader. `$1` is its first argument, and `''` is a condition that adds nothing to read.
 * A name with `/2` holds only for two arguments.
 */
const MEANINGS: Readonly<Record<string, string>> = {
  Fixed: '$1',
  Thawed: '$1',
  Probing: '$2',
  Taking: '$1 & $2',
  Lacks: 'null | undefined',

  Next: 'Step<$1, $2>',
  Routing: 'Step<$1, $2>',
  Inner: 'Step<$1, $2>',
  SharedStep: 'SharedStep<$1, $2>',
  Draft: 'Draft<$1, $2>',
  Progress: 'Draft<$2, $3>',
  Built: 'Mapping<$1, $2>',
  Blueprint: 'Mapping<$1, $2>',
  'Mapping/4': 'Mapping<$1, $2>',
  Composing: '(first: Mapping<S, $1>) => Mapping<S, $2>',
  Configuring: '(mapping: Mapping<S, T>) => Mapping<S, T>',
  'Options/3': 'Options',
  TargetCodec: 't.Type<$1, $2>',
  ContextOf: 'Context',
  Filled: '$1',
  Target: '$1',
  Result: '$1',
  Whole: '$1',
  Replaced: '$3',
  ExtendedTarget: '$2',
  Complete: '',
  Synchronous: '',
  Extensible: '',
  Readable: '',
  Reading: '',
  Tagged: '',

  'Source/2': '$2',
  Sink: '$2',
  Fitting: 'Point',
  PathIn: '$2',
  KeyPath: '$2',
  Table: 'Record<string, Point>',
  Placement: '{ from?: string | Path; to?: string | Path; prefix?: string }',
  PathText: 'string | Path',
  KeyIn: 'Point | Record<string, Point>',
  Serving: 'Source<$3, $4, $5>',

  Accepted: 'CheckPoint<$1, $2>',
  CheckPoint: 'CheckPoint<$1, $2>',
  Link: 'CheckPoint<$1, $2>',
  Chained: 'CheckPoint<$1, $2>',
  Slot: 'CheckPoint<$3, $4>',
  Validator: 'CheckPoint<$1, $1>',
  Sized: 'string | unknown[] | Set | Map',
  Start: 'In',
  Loaded: '$3',
  Onward: '$2',
  End: 'Out',
  Goal: 'Out',
  Undecoded: 'In',
  Decoded: 'Out',
  Decoder: 't.Decoder<In, Out> | Mapping<In, Out> | StandardSchemaV1<In, Out>',
  OrElse: 'NonNullable<$1> | $2',
  EachInput: 'ReadonlyArray<$2>',
  EachResult: 'Array<$2>',
  ValuesInput: 'Record<string, $2>',
  ValuesResult: 'Record<string, $2>',
  Item: '$1[number]',
  ValueOf: '$1[keyof $1]',
  EntryValue: `$1[number]['value']`,
  OneOrMany: 'ItemType',
  Matched: '$1',
  With: '$1 & $2',
  Partner: 'Record<$2, $4>',

  Key: 'string | number | bigint | boolean',
  KeyField: 'keyof $1',
  Finding: 'Find',
  FieldsOf: 'DecodedFields',
  WireFieldsOf: 'EncodedFields',
  SemigroupOf: 'Semigroup<$1>',
  ShowOf: 'Show<$1>',
  'Iso/2': 'monocle.Iso<$1, $2>',
  'Optional/2': 'monocle.Optional<$1, $2>',
  TypedSchema: 'StandardSchemaV1<$1, $2>',
}

const parse = (text: string): ts.Statement => {
  const [statement] = ts.createSourceFile('signature.ts', text, ts.ScriptTarget.Latest, true).statements
  if (statement === undefined) throw new Error('a declaration is empty')
  return statement
}

const typeIn = (text: string): ts.TypeNode => (parse(`type _ = ${text}`) as ts.TypeAliasDeclaration).type

const occurrences = (name: string, text: string): number =>
  text.replace(/'[^']*'/g, '').match(new RegExp(`(?<![.\\w])${name}\\b`, 'g'))?.length ?? 0

const isTypeParameter = (name: string, node: ts.Node): boolean => {
  const declares = (one: ts.Node): boolean =>
    ts.isFunctionLike(one) && (one.typeParameters ?? []).some((parameter) => parameter.name.text === name)
  return ts.findAncestor(node, declares) !== undefined
}

/** The text is a function type or, if it ends in a semicolon, a call signature. */
const signatureIn = (text: string): ts.SignatureDeclaration => {
  const type = typeIn(text.endsWith(';') ? `{ ${text} }` : text)
  const signature = ts.isTypeLiteralNode(type) ? type.members[0] : type
  if (!signature || !ts.isFunctionLike(signature)) throw new Error(`this is no signature: ${text}`)
  return signature
}

/** The hidden aliases that say plainly what they are, such as a union, as meanings. */
const aliasesIn = (referred: ReadonlyArray<Entry>): Map<string, string> =>
  new Map(
    referred.flatMap(({ name, text }) => {
      const alias = parse(text)
      const isUnique = referred.filter((other) => other.name === name).length === 1
      if (!isUnique || !ts.isTypeAliasDeclaration(alias) || /\bextends\b/.test(alias.type.getText())) return []
      const meaning = (alias.typeParameters ?? []).reduce(
        (sofar, parameter, index) => sofar.replace(new RegExp(`\\b${parameter.name.text}\\b`, 'g'), `$$${index + 1}`),
        alias.type.getText(),
      )
      return [[name, meaning] as const]
    }),
  )

export interface Reader {
  /** An overload's text as the declaration of a function of this name. */
  readonly ofFunction: (name: string, text: string) => string
  /** The declaration of a constant or an interface. */
  readonly ofDeclaration: (text: string) => string
}

/** `referred` are the types that a reader cannot look up. */
export const readerOf = (referred: ReadonlyArray<Entry>): Reader => {
  const aliases = aliasesIn(referred)

  const ofReference = (node: ts.TypeReferenceNode): string => {
    const name = node.typeName.getText()
    if (isTypeParameter(name, node)) return name
    const given = node.typeArguments ?? []
    const alias = aliases.get(name)
    const meaning = MEANINGS[`${name}/${given.length}`] ?? MEANINGS[name] ?? (alias && plain(typeIn(alias)))
    if (meaning === undefined) return spliced(node)
    const filled = meaning.replace(/\$(\d)/g, (_, place: string) => {
      const argument = given[Number(place) - 1]
      return argument ? plain(argument) : 'unknown'
    })
    const waits = given.some((argument) => /\bNeedsAsync\b/.test(argument.getText()))
    const text = waits ? filled.replace(/^Mapping</, 'AsyncMapping<') : filled
    return ts.isUnionTypeNode(node.parent) && text.includes('=>') ? `(${text})` : text
  }

  /** A node's text, with that of each child made plain. */
  const spliced = (node: ts.Node): string =>
    node.getChildCount() === 0 ? node.getText() : node.getChildren().map(plain).join(' ')

  const plain = (node: ts.Node): string => {
    if (ts.isTypeReferenceNode(node)) return ofReference(node)
    // The last branch is the usual case: the others are for a source of unknown type, and the like.
    if (ts.isConditionalTypeNode(node)) return plain(node.falseType)
    if (ts.isIntersectionTypeNode(node)) return node.types.map(plain).filter(Boolean).join(' & ')
    if (ts.isFunctionTypeNode(node)) return `(${node.parameters.map(plain).join(', ')}) => ${plain(node.type)}`
    if (ts.isPropertySignature(node) && node.name.getText().startsWith(`'~`)) return ''
    if (node.kind === ts.SyntaxKind.ReadonlyKeyword && ts.isPropertySignature(node.parent)) return ''
    // A tuple that is mapped so that each of its elements is checked.
    const over = ts.isMappedTypeNode(node) ? node.typeParameter.constraint : undefined
    if (over && ts.isTypeOperatorNode(over)) return plain(over.type)
    if (ts.isQualifiedName(node) || ts.isTemplateLiteralTypeNode(node)) return node.getText()
    return spliced(node)
  }

  const ofFunction = (name: string, text: string): string => {
    const { parameters, type, typeParameters = [] } = signatureIn(text)
    const taken = parameters.map(plain).join(', ')
    let call = `(${taken}): ${type ? plain(type) : 'void'}`
    const listed: Array<string> = []
    for (const {
      name: { text: letter },
      constraint,
    } of typeParameters) {
      // A type parameter that stands in one place says no more than its constraint does.
      if (constraint && occurrences(letter, call) > 1) listed.push(`${letter} extends ${plain(constraint)}`)
      else if (constraint) call = call.replace(new RegExp(`\\b${letter}\\b`), `(${plain(constraint)})`)
      // One that no argument tells is for the caller to give.
      else if (typeParameters.length === 1 && occurrences(letter, taken) === 0) listed.push(letter)
    }
    return `function ${name}${listed.length > 0 ? `<${listed.join(', ')}>` : ''}${call}`
  }

  return { ofFunction, ofDeclaration: (text) => plain(parse(text)) }
}
