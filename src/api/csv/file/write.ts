import type { Readable } from 'node:stream'
import type { HttpContext } from '@adonisjs/core/http'
import { stringify } from 'csv-stringify/sync'
import type { OptionValue } from '../options.js'
import { DELIMITERS } from './rows.js'

/** Without it, Excel reads the file in the system's code page. */
export const BYTE_ORDER_MARK = '\uFEFF'

/** A cell is also quoted for what another reader might take for a delimiter or a line end. */
export function linesOf(rows: string[][], delimiter: OptionValue<'delimiter'> = 'comma'): string {
  return stringify(rows, {
    delimiter: DELIMITERS[delimiter],
    record_delimiter: 'windows',
    quoted_match: /[,;\t\r\n]/,
  })
}

/** Answers with a download named `<name>.csv`. */
export function sendDownload({ response, logger }: HttpContext, name: string, csv: Readable): void {
  // AdonisJS closes the connection on a stream error, but does not log it.
  csv.on('error', (error) => logger.error({ err: error }, 'A CSV export failed'))

  response.header('Content-Type', 'text/csv; charset=utf-8')
  response.header('Content-Disposition', `attachment; filename="${fileName(name)}"`)
  response.safeHeader('Cache-Control', 'private, no-store')
  response.stream(csv)
}

const fileName = (name: string) => `${name.replace(/[^\w.-]+/g, '-')}.csv`
