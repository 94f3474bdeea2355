import { fileURLToPath } from 'node:url'
import type ts from 'typescript'
import type { Place } from './problem.js'

const TEXT: Place[] = ['html', 'attribute']
const ANYWHERE: Place[] = [...TEXT, 'url', 'code']

/** Where the result of each helper of Anemone, Kita, AdonisJS or JavaScript is safe. */
const HELPERS = new Map<string, Place[]>([
  ['raw', ANYWHERE],
  ['css', ANYWHERE],
  ['s', ANYWHERE],
  ['cspNonce', ANYWHERE],
  ['csrfToken', ANYWHERE],
  ['escapeJson', [...TEXT, 'code']],
  ['escapeUrl', [...TEXT, 'url']],
  ['route', [...TEXT, 'url']],
  ['urlFor', [...TEXT, 'url']],
  ['signedUrlFor', [...TEXT, 'url']],
  ['asset', [...TEXT, 'url']],
  ['assetPath', [...TEXT, 'url']],
  ['encodeURIComponent', [...TEXT, 'url']],
  ['escapeHtml', TEXT],
  ['escape', TEXT],
  ['e', TEXT],
])

const FRAMEWORK = fileURLToPath(new URL('../../', import.meta.url)).replaceAll('\\', '/')
const LIBRARY = /\/node_modules\/(@kitajs\/html|@adonisjs\/[\w-]+|typescript)\//

export const isFrameworks = (node: ts.Node): boolean =>
  node.getSourceFile().fileName.startsWith(FRAMEWORK)

/** A function of the app's that happens to have a helper's name is no helper. */
export function helperName(symbol: ts.Symbol | undefined): string | undefined {
  const declaration = symbol?.declarations?.[0]
  if (!declaration) return

  const isKnown = isFrameworks(declaration) || LIBRARY.test(declaration.getSourceFile().fileName)
  return isKnown ? symbol.name : undefined
}

export function helperIsSafe(symbol: ts.Symbol | undefined, place: Place): boolean {
  return HELPERS.get(helperName(symbol) ?? '')?.includes(place) ?? false
}
