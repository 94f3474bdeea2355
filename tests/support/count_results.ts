import { appendFileSync } from 'node:fs'
import type { PluginFn } from '@japa/runner/types'

/** Adds this run's counts to the file in TEST_COUNTS_FILE, so that CI can total several runs. */
export const countResults: PluginFn = ({ runner, emitter }) => {
  const file = process.env.TEST_COUNTS_FILE
  if (!file) return

  emitter.on('runner:end', () => {
    const { passed, failed, skipped, todo } = runner.getSummary().aggregates
    appendFileSync(file, `${passed} ${failed} ${skipped + todo}\n`)
  })
}
