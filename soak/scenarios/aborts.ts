import { setTimeout as delay } from 'node:timers/promises'
import type { Plan } from '../plan.js'
import type { Instance } from '../servers/instance.js'
import { streamUrlOf } from '../subscribers/page.js'
import type { Client } from '../support/client.js'
import { cycle, times } from '../support/lists.js'
import type { Report } from '../support/report.js'
import { limitTo, within } from '../support/waiting.js'
import type { Cast } from '../traffic/cast.js'

const MEGABYTE = 1024 * 1024
const WARM_UP = 200

/** Code goes on being compiled after the warm-up. */
const ALLOWED_GROWTH = 4 * MEGABYTE

/** The pools of the database and the proxy grow and shrink by themselves. */
const ALLOWED_SOCKETS = 15

/** Breaks off streamed pages, page streams and feeds, and compares memory before and after. */
export async function checkMemoryAfterAborts(
  plan: Plan,
  cast: Cast,
  instances: Instance[],
  report: Report
): Promise<void> {
  report.heading('  Aborted streams and connections')

  // What earlier subscribers left behind expires during a rest, and would hide a leak of its size.
  if (plan.restAfterAborts > 0) await Promise.all(instances.map((instance) => instance.restart()))
  const abortMany = await prepareAborts(cast)

  await abortMany(WARM_UP)
  const before = await Promise.all(instances.map((instance) => instance.usage()))
  report.atLeast('aborted', await abortMany(plan.aborts), plan.aborts)
  await delay(plan.restAfterAborts)

  for (const [index, instance] of instances.entries()) {
    const start = before[index]
    const most = { held: start.held + ALLOWED_GROWTH, sockets: start.sockets + ALLOWED_SOCKETS }
    let end = start

    await within(plan.patience, async () => {
      end = await instance.usage()
      return end.held <= most.held && end.sockets <= most.sockets
    })

    const { name } = instance
    report.figure(`${name}: heap and buffers before, MB`, start.held / MEGABYTE)
    report.atMost(`${name}: heap and buffers after, MB`, end.held / MEGABYTE, most.held / MEGABYTE)
    report.figure(`${name}: resident before, MB`, start.resident / MEGABYTE)
    report.figure(`${name}: resident after, MB`, end.resident / MEGABYTE)
    report.atMost(`${name}: open sockets after`, end.sockets, most.sockets)
  }
}

/** Gives a function that aborts so many requests, and counts those that went as planned. */
async function prepareAborts({ members, projects }: Cast) {
  const [{ api, browser }] = members
  const [{ id }] = projects
  const board = await browser.get(`/projects/${id}`)

  const targets: [Client, string][] = [
    [browser, `/projects/${id}/report`],
    [browser, streamUrlOf(board.text)],
    [api, `/api/tickets/_events?snapshot=true&filter=projectId:${id}`],
  ]
  const inTurn = limitTo(16)

  return async (count: number) => {
    const results = await Promise.all(
      times(count, (turn) => {
        const abort = turn % 4 === 0 ? abortBeforeAnswer : abortAtFirstBytes
        return inTurn(() => abort(...cycle(targets, turn)))
      })
    )
    return results.filter(Boolean).length
  }
}

function abortAtFirstBytes(client: Client, path: string): Promise<boolean> {
  const request = client.open('GET', path).end()
  let isAborted = false

  request.on('response', (response) => {
    response.once('data', () => {
      isAborted = response.statusCode === 200
      request.destroy()
    })
  })
  return new Promise((resolve) => request.on('close', () => resolve(isAborted)))
}

/** The pause lets the proxy pass the request on. */
function abortBeforeAnswer(client: Client, path: string): Promise<boolean> {
  const request = client.open('GET', path).end(() => setTimeout(() => request.destroy(), 5))
  return new Promise((resolve) => request.on('close', () => resolve(request.writableFinished)))
}
