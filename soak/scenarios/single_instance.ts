import { type Plan, SHORT } from '../plan.js'
import type { Database } from '../servers/database.js'
import { Instance } from '../servers/instance.js'
import { MariaDb } from '../servers/mariadb.js'
import { freePort } from '../servers/ports.js'
import { dataFolder } from '../servers/processes.js'
import { Sqlite } from '../servers/sqlite.js'
import type { Report } from '../support/report.js'
import { install } from '../traffic/fixtures.js'
import { failDatabase } from './database_faults.js'
import { MAY_FAIL, Run } from './run.js'

export async function soakSqlite(plan: Plan, report: Report): Promise<void> {
  report.heading('One instance on SQLite')
  const database = new Sqlite('sqlite')
  const { run, instance } = await begin('sqlite', database, plan, report)

  await killRepeatedly(run, instance)

  run.subscribers.close()
  await instance.stop('SIGTERM')
  await run.audit()
  report.none("findings of SQLite's integrity check", await database.integrityErrors())
}

export async function soakMariaDb(plan: Plan, report: Report): Promise<void> {
  report.heading('One instance on MariaDB')
  const database = await MariaDb.create()
  const { run, instance } = await begin('on-mariadb', database, plan, report)

  await killRepeatedly(run, instance)
  await failDatabase(run, database, [instance])

  run.subscribers.close()
  await instance.stop('SIGTERM')
  await run.audit()
  await database.stop('clean')
}

/** Runs the checks on a sabotaged instance, and names those that found nothing. */
export async function soakBrokenWrites(report: Report): Promise<string[]> {
  report.heading('One instance on SQLite, with a write path that is broken on purpose')
  const plan = { ...SHORT, writesPerStep: 80, catchUpTimeout: 2500 }
  const database = new Sqlite('broken')
  const { run, instance } = await begin('broken', database, plan, report, ['broken_writes'])

  run.subscribers.close()
  await instance.stop('SIGKILL')
  const findings = await run.audit()
  return Object.keys(findings).filter((name) => findings[name].length === 0)
}

async function begin(
  name: string,
  database: Database,
  plan: Plan,
  report: Report,
  preloads?: string[]
): Promise<{ run: Run; instance: Instance }> {
  const folder = dataFolder(name)
  const env = { ...database.env, DATA_ROOT: folder }
  const instance = new Instance(name, await freePort(), env, preloads)
  const adminPassword = await install(instance)
  await instance.start()

  const origin = instance.url
  const run = await Run.begin({ plan, report, database, folder, adminPassword, origin })
  return { run, instance }
}

async function killRepeatedly(run: Run, instance: Instance): Promise<void> {
  for (let round = 0; round < run.options.plan.kills; round++) {
    await run.phase('SIGKILL', MAY_FAIL.withTheOnlyInstance, async () => {
      await instance.stop('SIGKILL')
      await instance.start()
      await run.traffic.advance()
    })
  }
}
