import { readFileSync } from 'node:fs'
import { dialectOf } from '../../src/lucid/index.js'
import { db } from './app.js'
import { dialect } from './data.js'

/** The CPU time of this process, in milliseconds. */
function ownTime(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** The CPU time of the thread that serves our one connection, if it is on this machine and that runs Linux. */
async function serverClock(): Promise<(() => number) | undefined> {
  const result = await db.rawQuery(
    dialect === 'postgres'
      ? 'select pg_backend_pid() as thread'
      : 'select tid as thread from information_schema.processlist where id = connection_id()'
  )
  const [{ thread }] = dialectOf(db.connection()).rowsOf(result)
  const read = (name: string) => readFileSync(`/proc/${thread}/${name}`, 'utf8')
  try {
    if (!/postgres|maria|mysql/.test(read('cmdline'))) return undefined
  } catch {
    return undefined
  }

  // The time of parallel workers would go uncounted.
  if (dialect === 'postgres') await db.rawQuery('set max_parallel_workers_per_gather = 0')
  return () => Number.parseInt(read('schedstat')) / 1e6
}

const serverTime = dialect === 'sqlite' ? () => 0 : await serverClock()

/** Other load disturbs CPU time less than elapsed time. */
export const clock = serverTime
  ? { name: 'CPU time', now: () => ownTime() + serverTime() }
  : { name: 'elapsed time', now: () => performance.now() }
