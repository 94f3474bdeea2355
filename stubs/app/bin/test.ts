import '#tests/support/environment'
import { configure, processCLIArgs, run } from '@japa/runner'
import { createIgnitor, reportFailure } from './ignitor.js'

createIgnitor()
  .testRunner()
  .configure(async (app) => {
    const { japaConfig } = await import('#tests/bootstrap')
    processCLIArgs(process.argv.slice(2))
    configure({ ...app.rcFile.tests, ...japaConfig })
  })
  .run(() => run())
  .catch(reportFailure)
