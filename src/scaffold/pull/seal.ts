import { createHash } from 'node:crypto'

const SEAL = /^\/\/ Written by resources:pull \((\w+)\)\..*\r?\n/

/** Git may change a file's line ends, which is no edit. */
const digestOf = (source: string) =>
  createHash('sha256').update(source.replaceAll('\r', '')).digest('hex').slice(0, 8)

/** Heads a model with its own digest, by which a later pull knows whether it was edited. */
export function seal(source: string): string {
  return `// Written by resources:pull (${digestOf(source)}). Once edited, it is replaced only with --force.\n${source}`
}

export const wasPulled = (source: string): boolean => SEAL.test(source)

export function isUnedited(source: string): boolean {
  return SEAL.exec(source)?.[1] === digestOf(source.replace(SEAL, ''))
}
