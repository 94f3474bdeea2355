import { setTimeout as delay } from 'node:timers/promises'
import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import db from '@adonisjs/lucid/services/db'

const DATABASE_TIMEOUT_MS = 3000

export default class HealthController {
  /** The process answers. If not, restart it. */
  alive({ response }: HttpContext) {
    response.header('Cache-Control', 'no-store')
    return { status: 'alive' }
  }

  /** The process can do its work. If not, send requests elsewhere: a restart would not help. */
  async ready({ response }: HttpContext) {
    response.header('Cache-Control', 'no-store')
    if (app.isTerminating) return response.serviceUnavailable({ status: 'stopping' })
    if (await databaseAnswers()) return { status: 'ready' }
    return response.serviceUnavailable({ status: 'database unreachable' })
  }
}

function databaseAnswers(): Promise<boolean> {
  const answered = db
    .query()
    .select(db.raw('1'))
    .then(
      () => true,
      () => false
    )
  return Promise.race([answered, delay(DATABASE_TIMEOUT_MS, false, { ref: false })])
}
