import { setTimeout as delay } from 'node:timers/promises'

const AT_ONCE = 4
const REST_FOR_EACH = 10
const LONGEST_REST = 2000

const waiting: (() => void)[] = []
let working = 0
let resting = 0

/** One write can wake every subscriber. Taking turns leaves the database's pool to requests. */
export async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (working < AT_ONCE) working++
  else await new Promise<void>((resolve) => waiting.push(resolve))

  try {
    return await work()
  } finally {
    const next = waiting.shift()
    // SQLite answers without a turn of the event loop, in which requests could be served.
    if (next) setImmediate(next)
    else working--
  }
}

/** The pause after a batch. A lone subscriber follows each write; in a crowd, batches grow instead. */
export async function rest(): Promise<void> {
  const crowd = ++resting + working + waiting.length
  await delay(Math.min(crowd * REST_FOR_EACH, LONGEST_REST), undefined, { ref: false })
  resting--
}
