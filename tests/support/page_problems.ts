import type { BrowserContext } from 'playwright'

const problems: string[] = []
const expected: RegExp[] = []

/** Collects console errors, uncaught exceptions and CSP violations, which fail the test. */
export function watchForProblems(context: BrowserContext) {
  context.on('weberror', (event) => problems.push(String(event.error())))
  context.on('console', (message) => {
    if (message.type() === 'error') problems.push(`${message.text()} (${message.location().url})`)
  })
}

/** Lets the current test cause a problem on purpose, such as a request that answers 404. */
export function expectProblem(pattern: RegExp) {
  expected.push(pattern)
}

export function assertNoProblems() {
  const patterns = expected.splice(0)
  const found = problems.splice(0).filter((text) => !patterns.some((known) => known.test(text)))
  if (found.length > 0) throw new Error(`The browser reported:\n${found.join('\n')}`)
}
