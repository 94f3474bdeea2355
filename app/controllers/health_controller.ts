import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import db from '@adonisjs/lucid/services/db'

export default class HealthController {
  /** The process answers. If not, restart it. */
  alive() {
    return { status: 'alive' }
  }

  /** The process can do its work. If not, send requests elsewhere: a restart would not help. */
  async ready({ response }: HttpContext) {
    if (app.isTerminating) return response.serviceUnavailable({ status: 'stopping' })

    try {
      await db.query().select(db.raw('1'))
      return { status: 'ready' }
    } catch {
      return response.serviceUnavailable({ status: 'database unreachable' })
    }
  }
}
