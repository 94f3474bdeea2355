import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface Manifest {
  imports?: Record<string, string>
  dependencies?: Record<string, string>
  devDependencies?: Record<string, string>
  peerDependencies?: Record<string, string>
  hotHook?: { boundaries?: string[] }
}

/** The folder of this copy of Anemone. */
export const packageRoot = dirname(
  fileURLToPath(import.meta.resolve('adonis-anemone/package.json'))
)

/** A file that the package ships for apps to start from. */
export function stubPath(...segments: string[]): string {
  return join(import.meta.dirname, '../../stubs', ...segments)
}

export function readManifest(path: string): Manifest {
  return JSON.parse(readFileSync(path, 'utf8'))
}
