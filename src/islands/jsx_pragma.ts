import { readFileSync } from 'node:fs'
import { registerHooks } from 'node:module'

const FIRST_LINE_PRAGMA = /^\s*\/\*[\s*]*@jsxImportSource\s+([^\s*]+)/

/**
 * Under `serve --hmr`, hot-hook writes code of its own at the start of each file's first line. SWC
 * then misses a `@jsxImportSource` comment there, and compiles an island's JSX for Kita. This sends
 * that file's import of the JSX runtime where its comment says.
 */
export function honourJsxPragmas(): void {
  const isHotReloading = 'hot' in import.meta
  if (!isHotReloading) return

  registerHooks({
    resolve(specifier, context, nextResolve) {
      const source = specifier === '@kitajs/html/jsx-runtime' && pragmaIn(context.parentURL)
      return nextResolve(source ? `${source}/jsx-runtime` : specifier, context)
    },
  })
}

function pragmaIn(url: string | undefined): string | undefined {
  if (!url?.startsWith('file:')) return undefined
  return FIRST_LINE_PRAGMA.exec(readFileSync(new URL(url), 'utf8'))?.[1]
}
