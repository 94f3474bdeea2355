import { chromiumPath, launchChromium, NO_CHROMIUM } from '../../tests/support/chromium.js'
import { median, percentile } from '../support/compare.js'
import { figure, heading } from '../support/report.js'
import { openStreams, signalOn, timePageLoad, timeUntil, visitBoard } from './clients.js'
import { waitOutThrottle } from './fan_out.js'
import type { Server } from './server.js'

const WARM_UP = 5
const WRITES = 60
const VIEWERS = 500
const ROUNDS = 3

export async function measureOneViewer(server: Server): Promise<void> {
  heading("From a commit to the DOM of one viewer of the example's board, in Chromium")
  if (!chromiumPath) return console.log(`  ${NO_CHROMIUM}`)

  const browser = await launchChromium()
  const page = await browser.newPage()
  await page.goto(server.board)
  await page.waitForSelector('html[data-live=connected]')

  const times: number[] = []
  for (let count = 0; count < WARM_UP + WRITES; count++) {
    const title = `Write ${count}.`
    const shown = page.evaluate(async (text) => {
      while (!document.body.textContent.includes(text)) {
        await new Promise((resolve) => {
          const options = { subtree: true, childList: true, characterData: true }
          new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(
            document.body,
            options
          )
        })
      }
    }, title)
    await waitOutThrottle()
    times.push(await timeUntil([shown], () => server.run('retitle', title)))
  }
  await browser.close()
  times.splice(0, WARM_UP)

  figure('Median', median(times), 'ms')
  figure('95th percentile', percentile(times, 0.95), 'ms', { atMost: 200 })
}

/** Each viewer has a session and a stream, and fetches the board when signalled, as the client does. */
export async function timeManyViewers(server: Server): Promise<{ all: number; pageLoad: number }> {
  const guests = []
  for (let count = 0; count < VIEWERS; count++) guests.push(await visitBoard(server))
  const sockets = await openStreams(server, guests)

  const times: number[] = []
  const pageLoads: number[] = []
  for (let round = 0; round < ROUNDS; round++) {
    const title = `Round ${round}.`
    const refreshes = guests.map(async ({ cookie }, index) => {
      await signalOn(sockets[index])
      const response = await fetch(server.board, { headers: { cookie, 'X-Anemone-Refresh': '1' } })
      const html = await response.text()
      if (!html.includes(title)) throw new Error('A viewer got a stale page')
    })
    await waitOutThrottle()
    const pageLoad = Promise.race(refreshes).then(() => timePageLoad(server))
    times.push(await timeUntil(refreshes, () => server.run('retitle', title)))
    pageLoads.push(await pageLoad)
  }
  for (const socket of sockets) socket.destroy()
  return { all: median(times), pageLoad: median(pageLoads) }
}
