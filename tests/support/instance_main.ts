import { createIgnitor, reportFailure } from '../../bin/ignitor.js'
import { loadFixtureRoutes } from './fixture_routes.js'

process.once('disconnect', () => process.exit(1))
process.channel?.unref()

createIgnitor()
  .tap((app) => {
    app.listen('SIGTERM', () => app.terminate())
    app.starting(loadFixtureRoutes)
  })
  .httpServer()
  .start()
  .catch(reportFailure)
