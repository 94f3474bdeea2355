import { setTimeout as delay } from 'node:timers/promises'

type Condition = () => unknown

const INTERVAL = 50

/** Whether a condition comes to hold within the time. One that throws does not hold yet. */
export async function within(milliseconds: number, condition: Condition): Promise<boolean> {
  const end = Date.now() + milliseconds
  do {
    if (await Promise.try(condition).catch(() => false)) return true
    await delay(INTERVAL)
  } while (Date.now() < end)
  return false
}

export async function until(what: string, condition: Condition): Promise<void> {
  if (!(await within(120_000, condition))) throw new Error(`Gave up waiting until ${what}`)
}

/** Gives a function that runs work, with so many at a time and the others in line. */
export function limitTo(atOnce: number): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = []
  let free = atOnce

  return async (work) => {
    if (free > 0) free--
    else await new Promise<void>((resolve) => waiting.push(resolve))
    try {
      return await work()
    } finally {
      const next = waiting.shift()
      if (next) next()
      else free++
    }
  }
}
