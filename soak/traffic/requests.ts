import { setTimeout as delay } from 'node:timers/promises'
import { type Answer, type Client, isFailure } from '../support/client.js'

const RETRY_AFTER = 100

export interface Settled extends Answer {
  /** If so, an earlier attempt may have been applied, and this answer may be its consequence. */
  wasRetried: boolean
}

/** Repeats a request until it is answered with something other than a failure. */
export async function persist(send: () => Promise<Answer>): Promise<Settled> {
  for (let wasRetried = false; ; wasRetried = true) {
    const answer = await send()
    if (!isFailure(answer)) return { ...answer, wasRetried }
    await delay(RETRY_AFTER)
  }
}

/** Whether an answer has one of these statuses. If not, it is noted as wrong. */
export function expect(
  client: Client,
  what: string,
  answer: Answer,
  ...statuses: number[]
): boolean {
  if (statuses.includes(answer.status)) return true
  client.observations.wrongAnswers.push(`${what}: ${answer.status} ${answer.text.slice(0, 200)}`)
  return false
}
