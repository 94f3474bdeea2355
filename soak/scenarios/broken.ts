import { SHORT } from '../plan.js'
import type { Report } from '../support/report.js'
import { MAY_FAIL } from './run.js'
import { beginOnSqlite } from './sqlite.js'

/** Runs the checks on a sabotaged instance, and names those that found nothing. */
export async function soakBrokenWrites(report: Report): Promise<string[]> {
  report.heading('One instance on SQLite, with a write path that is broken on purpose')
  const plan = { ...SHORT, writesPerStep: 40, patience: 2500 }
  const { run, instance } = await beginOnSqlite('broken', plan, report, ['broken_writes'])

  await run.phase('No fault', MAY_FAIL.never, () => run.traffic.advance())

  run.audience.close()
  await instance.stop('SIGKILL')
  const findings = await run.audit()
  return Object.keys(findings).filter((name) => findings[name].length === 0)
}
