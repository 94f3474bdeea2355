import type { Plan } from '../plan.js'
import { Instance } from '../servers/instance.js'
import { Nginx } from '../servers/nginx.js'
import { freePort } from '../servers/ports.js'
import { Postgres } from '../servers/postgres.js'
import { dataFolder } from '../servers/processes.js'
import { Redis } from '../servers/redis.js'
import { cycle } from '../support/loops.js'
import type { Report } from '../support/report.js'
import { install } from '../traffic/fixtures.js'
import { checkMemoryAfterAborts } from './aborts.js'
import { failDatabase } from './database_faults.js'
import { MAY_FAIL, Run } from './run.js'

export async function soakCluster(plan: Plan, report: Report): Promise<void> {
  report.heading('Two instances on PostgreSQL and Redis, behind nginx')
  const folder = dataFolder('cluster')
  const { origin, adminPassword, postgres, redis, nginx, instances } = await startCluster(folder)
  const run = await Run.begin({ plan, report, origin, folder, adminPassword, database: postgres })
  const { traffic } = run

  for (let round = 0; round < plan.kills; round++) {
    const victim = cycle(instances, round)
    await run.phase(`SIGKILL of ${victim.name}`, MAY_FAIL.withOneOfTwoInstances, async () => {
      await victim.stop('SIGKILL')
      await traffic.advance()
      await victim.start()
    })
  }

  await run.phase('Restart of Redis', MAY_FAIL.never, async () => {
    await redis.kill()
    await traffic.advance()
    // The last writes are ones that the other instance never hears of.
    await traffic.stop()
    await redis.start()
  })

  await failDatabase(run, postgres, instances)

  await run.phase('Rolling restart', MAY_FAIL.never, async () => {
    for (const instance of instances) {
      await nginx.without(instance, () => instance.restart())
      await traffic.advance()
    }
  })

  run.subscribers.close()
  await checkMemoryAfterAborts(plan, run.fixtures, instances, report)

  await Promise.all(instances.map((instance) => instance.stop('SIGTERM')))
  await run.audit()
  await Promise.all([nginx.stop(), redis.kill(), postgres.stop('clean')])
}

async function startCluster(folder: string) {
  const [postgres, redis] = await Promise.all([Postgres.create(), Redis.create()])
  const port = await freePort()
  const origin = `http://127.0.0.1:${port}`

  const env = { ...postgres.env, REDIS_URL: redis.url, APP_URL: origin, DATA_ROOT: folder }
  const instances = [
    new Instance('instance-1', await freePort(), env),
    new Instance('instance-2', await freePort(), env),
  ]
  const nginx = new Nginx(port, instances)

  const adminPassword = await install(instances[0])
  await Promise.all([...instances, nginx].map((server) => server.start()))
  return { origin, adminPassword, postgres, redis, nginx, instances }
}
