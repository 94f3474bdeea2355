import { hash } from 'node:crypto'
import { resolve } from 'node:path'
import type { ApplicationService } from '@adonisjs/core/types'
import type { DatabaseConfig } from '@adonisjs/lucid/types/database'
import { FileTransport } from './file_transport.js'
import type { LinkOptions } from './link.js'
import type { Transport } from './transport.js'

interface TransmitTransport {
  driver: () => Transport
  channel?: string
}

/** Transmit's transport if the app has one, or else a file. The test runner is on its own. */
export function chooseTransport(
  app: ApplicationService
): Pick<LinkOptions, 'transport' | 'channel'> | undefined {
  const configured = app.config.get<TransmitTransport | null | undefined>('transmit.transport')
  const channel = `${configured?.channel ?? 'transmit::broadcast'}::anemone`

  if (configured) return { transport: configured.driver, channel }
  if (app.getEnvironment() === 'test') return undefined
  return { transport: () => new FileTransport(sharedFile(app)), channel }
}

/** Whoever can write to an SQLite database can write beside it, as its journal does. */
function sharedFile(app: ApplicationService): string {
  const database = app.config.get<DatabaseConfig | undefined>('database')
  const connection = database?.connections[database.connection]?.connection ?? {}
  const { filename } = connection as { filename?: string }

  if (filename && filename !== ':memory:') return resolve(`${filename}-live`)
  return app.tmpPath(`anemone-live-${hash('sha256', JSON.stringify(connection)).slice(0, 8)}`)
}
