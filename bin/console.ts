import { createIgnitor, reportFailure } from './ignitor.js'

const EXIT_CODE_FOR_SIGTERM = 143

createIgnitor()
  .tap((app) => {
    // `serve` and `test` stop their child only when this process exits, so terminating is not enough.
    app.listen('SIGTERM', () => app.terminate().finally(() => process.exit(EXIT_CODE_FOR_SIGTERM)))
  })
  .ace()
  .handle(process.argv.slice(2))
  .catch(reportFailure)
