import 'reflect-metadata'
import { Ignitor, prettyPrintError } from '@adonisjs/core'

const APP_ROOT = new URL('../', import.meta.url)

/** The start that the server, the console and the test runner have in common. */
export function createIgnitor(): Ignitor {
  const importer = (specifier: string) =>
    import(specifier.startsWith('.') ? new URL(specifier, APP_ROOT).href : specifier)

  return new Ignitor(APP_ROOT, { importer }).tap((app) => {
    app.booting(async () => {
      await import('#start/env')
    })
  })
}

export async function reportFailure(error: unknown): Promise<void> {
  process.exitCode = 1
  await prettyPrintError(error)
}
