// The public surface, read from the declarations that the package ships: what a user's compiler sees.
import { relative } from 'node:path'
import ts from 'typescript'
import { root } from '../../docs/pages.js'
import { options, programOf } from '../program.js'

export interface Comment {
  readonly summary: string
  readonly examples: ReadonlyArray<string>
}

/** One way to call an export, with the comment that an editor shows for it. */
export interface Overload extends Comment {
  /** As a function type or a call signature. */
  readonly text: string
  readonly parameters: ReadonlyArray<string>
  readonly typeParameters: ReadonlyArray<string>
}

export interface Entry extends Comment {
  readonly name: string
  readonly isValue: boolean
  /** Its declarations, without comments. */
  readonly text: string
  /** None for a check point or a path finder, whose one signature is that of its kind. */
  readonly overloads: ReadonlyArray<Overload>
  /** The members that users see and that have a comment of their own. */
  readonly members: ReadonlyArray<{ readonly name: string; readonly summary: string }>
  readonly hasAny: boolean
}

export interface Module {
  readonly name: string
  readonly entries: ReadonlyArray<Entry>
  /** The modules that it re-exports whole, by the name that it gives them. */
  readonly namespaces: ReadonlyArray<string>
}

export interface Surface {
  readonly modules: ReadonlyArray<Module>
  /** What the exports refer to, at any remove, and users cannot import. */
  readonly referred: ReadonlyArray<Entry>
}

const declarationName = (file: string): string => file.replace(/\.ts$/, '.d.ts')

/** The sources are hidden, so that an import of `./a.js` finds `a.d.ts`, which is emitted when it is first read. */
const declarationsOf = (files: ReadonlyArray<string>, inMemory?: ReadonlyMap<string, string>): ts.Program => {
  const sources = programOf(files, inMemory, { ...options, noEmit: false, emitDeclarationOnly: true, noCheck: true })
  const ours = new Map(
    sources
      .getSourceFiles()
      .filter(({ isDeclarationFile }) => !isDeclarationFile)
      .map((file) => [declarationName(file.fileName), file]),
  )
  const host = ts.createCompilerHost(options, true)
  const emit = (file: ts.SourceFile): string => {
    let emitted = ''
    const { diagnostics } = sources.emit(file, (_, text) => (emitted = text))
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, host))
    return emitted
  }
  host.fileExists = (name) => ours.has(name) || (!ours.has(declarationName(name)) && ts.sys.fileExists(name))
  host.readFile = (name) => {
    const file = ours.get(name)
    return file ? emit(file) : ts.sys.readFile(name)
  }
  return ts.createProgram(files.map(declarationName), options, host)
}

const descendants = (node: ts.Node): Array<ts.Node> => {
  const found = [node]
  node.forEachChild((child) => void found.push(...descendants(child)))
  return found
}

const statementOf = (node: ts.Node): ts.Node => (ts.isVariableDeclaration(node) ? node.parent.parent : node)

const isOurs = (node: ts.Node): boolean => {
  const { parent } = statementOf(node) as { readonly parent?: ts.Node }
  return parent !== undefined && ts.isSourceFile(parent) && !relative(root, parent.fileName).includes('node_modules')
}

const printer = ts.createPrinter({ removeComments: true })

/** Where a type lives is no part of the surface, so `import('./a.js').A` is shown as `A`. */
const print = (node: ts.Node): string =>
  printer
    .printNode(ts.EmitHint.Unspecified, statementOf(node), node.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["']\.[^)]*\)\./g, '')

/** Types whose values are handed to a step, and seldom called. */
const KINDS = ['CheckPoint', 'Validator', 'PathFinder']

const isOwnSignature = (signature: ts.Signature): boolean => {
  const owner = ts.findAncestor(
    signature.getDeclaration(),
    (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
  )
  return !KINDS.includes(owner?.name?.text ?? '')
}

const byName = (a: Entry, b: Entry): number =>
  a.name === b.name ? Number(a.text > b.text) - Number(a.text < b.text) : a.name < b.name ? -1 : 1

export const surfaceOf = (
  publicModules: ReadonlyArray<{ readonly name: string; readonly file: string }>,
  inMemory?: ReadonlyMap<string, string>,
): Surface => {
  const program = declarationsOf(
    publicModules.map(({ file }) => file),
    inMemory,
  )
  const checker = program.getTypeChecker()
  const resolve = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const nodesOf = (symbol: ts.Symbol): Array<ts.Node> => (symbol.declarations ?? []).flatMap(descendants)
  const isNamespace = (symbol: ts.Symbol): boolean => resolve(symbol).declarations?.some(ts.isSourceFile) ?? false

  const summaryOf = (subject: ts.Symbol | ts.Signature): string =>
    ts.displayPartsToString(subject.getDocumentationComment(checker)).trim()

  const commentOf = (subject: ts.Symbol | ts.Signature): Comment => ({
    summary: summaryOf(subject),
    examples: subject
      .getJsDocTags(checker)
      .filter((tag) => tag.name === 'example')
      .map(({ text }) => ts.displayPartsToString(text).trim()),
  })

  const overloadOf = (signature: ts.Signature): Overload => ({
    ...commentOf(signature),
    text: print(signature.getDeclaration()).replace(/^function \w+/, ''),
    parameters: signature.parameters.map(({ name }) => name),
    typeParameters: signature.getDeclaration().typeParameters?.map(({ name }) => name.text) ?? [],
  })

  /** With those that an interface inherits from one of ours. */
  const membersOf = (symbol: ts.Symbol): Array<ts.Symbol> =>
    symbol.flags & ts.SymbolFlags.Interface
      ? checker
          .getDeclaredTypeOfSymbol(symbol)
          .getProperties()
          .filter(({ declarations }) => declarations?.some(({ parent }) => isOurs(parent)))
      : []

  const entryOf = (symbol: ts.Symbol): Entry => {
    const [target, { name }] = [resolve(symbol), symbol]
    const isValue = (target.flags & ts.SymbolFlags.Value) !== 0
    const signatures = isValue ? checker.getTypeOfSymbol(target).getCallSignatures() : []
    return {
      name,
      isValue,
      // `export { a as b }` may have a comment of its own.
      ...commentOf(summaryOf(symbol) === '' ? target : symbol),
      text: (target.declarations ?? []).map((node) => print(node).replace(` ${target.name}`, ` ${name}`)).join('\n'),
      overloads: signatures.filter(isOwnSignature).map(overloadOf),
      members: membersOf(target)
        .map((member) => ({ name: member.name, summary: summaryOf(member) }))
        .filter((member) => member.summary !== '' && /^[a-z]/.test(member.name)),
      hasAny: nodesOf(target).some(({ kind }) => kind === ts.SyntaxKind.AnyKeyword),
    }
  }

  const exported = publicModules.map(({ name, file }) => {
    const source = program.getSourceFile(declarationName(file))
    const symbol = source && checker.getSymbolAtLocation(source)
    if (symbol === undefined) throw new Error(`${name} is exported, but ${relative(root, file)} is no module`)
    return { name, symbols: checker.getExportsOfModule(symbol) }
  })

  const own = new Set(exported.flatMap(({ symbols }) => symbols.filter((one) => !isNamespace(one)).map(resolve)))
  const reached = new Set(own)
  for (const symbol of reached) {
    for (const identifier of nodesOf(symbol).filter(ts.isIdentifier)) {
      const named = checker.getSymbolAtLocation(identifier)
      if (named && resolve(named).declarations?.some(isOurs)) reached.add(resolve(named))
    }
  }

  return {
    modules: exported.map(({ name, symbols }) => ({
      name,
      entries: symbols
        .filter((one) => !isNamespace(one))
        .map(entryOf)
        .sort(byName),
      namespaces: symbols
        .filter(isNamespace)
        .map((one) => one.name)
        .sort(),
    })),
    referred: [...reached]
      .filter((one) => !own.has(one))
      .map(entryOf)
      .sort(byName),
  }
}
