import '#tests/support/environment'
import { configure, processCLIArgs, run } from '@japa/runner'
import { useBuiltAssets } from '#tests/support/assets'
import { loadFixtureRoutes } from '#tests/support/fixture_routes'
import { createIgnitor, reportFailure } from './ignitor.js'

createIgnitor()
  .tap((app) => {
    app.listen('SIGTERM', () => app.terminate().finally(() => process.exit(1)))
    app.booted(useBuiltAssets)
    app.starting(loadFixtureRoutes)
  })
  .testRunner()
  .configure(async (app) => {
    const { japaConfig } = await import('#tests/bootstrap')
    processCLIArgs(process.argv.slice(2))
    configure({ ...app.rcFile.tests, ...japaConfig })
  })
  .run(() => run())
  // What did start before a failed boot would keep the process alive.
  .catch((error) => reportFailure(error).then(() => process.exit()))
