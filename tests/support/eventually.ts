import { setTimeout } from 'node:timers/promises'

/** Repeats a check until it stops throwing. The deadline is only there to end a failing test. */
export async function eventually<T>(check: () => T | Promise<T>, deadline = 20_000): Promise<T> {
  const end = Date.now() + deadline
  for (;;) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > end) throw error
      await setTimeout(25)
    }
  }
}
