import { getActiveTestOrFail } from '@japa/runner'
import { launchChromium } from './chromium.js'
import { assertNoProblems, expectProblem, watchForProblems } from './page_problems.js'

/** Opens a page in a Chromium of the current test's own, for suites that have none. */
export async function openPage(url: string) {
  const browser = await launchChromium()
  const context = await browser.newContext({ baseURL: url })
  watchForProblems(context)
  expectProblem(/net::ERR_/)
  getActiveTestOrFail().cleanup(async () => {
    await browser.close()
    assertNoProblems()
  })

  const page = await context.newPage()
  await page.goto(url)
  return page
}
