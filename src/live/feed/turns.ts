const AT_ONCE = 4

const waiting: (() => void)[] = []
let working = 0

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
