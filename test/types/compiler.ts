// The TypeScript compiler, with the project's options, over files on disk and texts in memory.
import { join } from 'node:path'
import ts from 'typescript'

export const root = join(import.meta.dirname, '../..')

const config: unknown = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile).config
export const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)

/** A language service over these texts, by absolute path. */
export const serviceOf = (texts: ReadonlyMap<string, string>, more: ts.CompilerOptions = {}): ts.LanguageService => {
  const readFile = (path: string): string | undefined => texts.get(path) ?? ts.sys.readFile(path)
  const folders = [...texts.keys()]
  return ts.createLanguageService({
    getCompilationSettings: () => ({ ...options, ...more }),
    getScriptFileNames: () => [...texts.keys()],
    getProjectVersion: () => '1',
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => {
      const text = readFile(path)
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text)
    },
    getCurrentDirectory: () => root,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    readFile,
    fileExists: (path) => texts.has(path) || ts.sys.fileExists(path),
    directoryExists: (path) => ts.sys.directoryExists(path) || folders.some((file) => file.startsWith(`${path}/`)),
  })
}

/** For a test that compiles much: a busy machine must not fail it. */
export const PATIENT = { timeout: 300_000 }

export const messageOf = (diagnostic: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n')

/** Every error in one file, as its line, counted from 0, and its message. */
export const errorsIn = (service: ts.LanguageService, path: string): ReadonlyArray<{ line: number; message: string }> =>
  [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)].map((found) => ({
    line: found.file?.getLineAndCharacterOfPosition(found.start ?? 0).line ?? 0,
    message: messageOf(found),
  }))
