// The TypeScript compiler, with the project's own options, over files on disk and files in memory.
import { join, relative } from 'node:path'
import ts from 'typescript'
import { root } from '../docs/pages.js'

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
export const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)

/** All names are absolute. */
export const programOf = (
  files: ReadonlyArray<string>,
  inMemory: ReadonlyMap<string, string> = new Map(),
  settings: ts.CompilerOptions = options,
): ts.Program => {
  const host = ts.createCompilerHost(settings, true)
  host.fileExists = (name) => inMemory.has(name) || ts.sys.fileExists(name)
  host.readFile = (name) => inMemory.get(name) ?? ts.sys.readFile(name)
  return ts.createProgram([...files, ...inMemory.keys()], settings, host)
}

/** The compile errors of one file, each as `path:line: message`. `codes` keeps only those type errors. */
export const errorsIn = (program: ts.Program, name: string, codes?: ReadonlyArray<number>): Array<string> => {
  const file = program.getSourceFile(name)
  if (file === undefined) throw new Error(`${name} is not in the program`)
  const path = relative(root, name).replace(/\.md\.m?ts$/, '.md')
  const semantic = program.getSemanticDiagnostics(file).filter(({ code }) => codes?.includes(code) ?? true)
  return [...program.getSyntacticDiagnostics(file), ...semantic].map(
    ({ start = 0, messageText }) =>
      `${path}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  )
}
