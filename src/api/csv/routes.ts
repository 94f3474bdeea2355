import { Readable } from 'node:stream'
import type { HttpContext } from '@adonisjs/core/http'
import {
  E_INVALID_BODY,
  E_INVALID_QUERY,
  E_UNSUPPORTED_MEDIA_TYPE,
  isCompressed,
  queryParameters,
  ResourceError,
  type ResourceRoute,
} from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { resource } from '../../resources/internal.js'
import { reply, send } from '../replies.js'
import { type CsvError, describeCsvError, MAX_ERRORS } from './errors.js'
import { sendCsv } from './export.js'
import { checkSize } from './file/upload.js'
import { sendDownload } from './file/write.js'
import { importCsv, type ImportResult } from './import.js'
import { importOptions, isSet, type RunOptions } from './options.js'

/**
 * Windows labels CSV files `vnd.ms-excel`. `text/plain` is excluded because a cross-site form can
 * send it with the visitor's cookies.
 */
const CSV_TYPE = /^(text\/(csv|tab-separated-values)|application\/(csv|vnd\.ms-excel))\s*(;|$)/i

const CODES: Record<number, string | undefined> = {
  401: 'E_UNAUTHENTICATED',
  403: 'E_FORBIDDEN',
  405: 'E_METHOD_NOT_ALLOWED',
  409: 'E_IMPORT_CONFLICT',
}

const exportRoute: ResourceRoute = {
  action: 'export',
  partOf: 'list',
  method: 'GET',
  path: '_export',
  async handle(ctx, { name, model }) {
    const { filter, sort, fields, timeZone, deleted } = queryParameters(ctx)
    const { labels } = queryParameters(ctx, ['labels'])
    await sendCsv(ctx, resource(await model(), ctx), name, {
      filter,
      sort,
      fields,
      timeZone,
      deleted,
      labels: isSet('labels', labels || undefined),
    })
  },
}

const importRoute: ResourceRoute = {
  action: 'import',
  method: 'POST',
  path: '_import',
  body: 'raw',
  async handle(ctx, { name, model, allows }) {
    const { request, response } = ctx
    const options = importOptions(strictQuery(ctx))
    const charset = checkBody(ctx)

    // A disconnected client cannot learn the outcome, and would import the file again.
    const disconnect = new AbortController()
    response.response.once('close', () =>
      disconnect.abort(new E_INVALID_BODY('The client left before the import was done'))
    )

    const wantsRefused = options.preview === 'refused'

    const result = await importCsv(ctx, resource(await model(), ctx), request.request, {
      ...options,
      encoding: options.encoding ?? charset,
      allows,
      withRefusedRows: wantsRefused,
      signal: disconnect.signal,
    })

    const isAnswerable = result.isAccepted || (options.preview && result.refused > 0)
    if (!isAnswerable) throw importError(result.errors)
    if (!wantsRefused) return send(ctx, reply(summaryOf(result, options)))
    if (!result.refusedRows) return response.noContent()
    sendDownload(ctx, `${name}-refused`, Readable.from(result.refusedRows, { objectMode: false }))
  },
}

export const CSV_ROUTES = [exportRoute, importRoute]

function summaryOf(result: ImportResult, options: RunOptions): object {
  const { created, updated, unchanged, refused, changed, preview } = result
  const refusals = { refused, errors: result.errors.map(withoutStatus) }
  if (options.preview) return { created, updated, unchanged, changed, rows: preview, ...refusals }
  return { created, updated, ...(options.skipRefused && refusals) }
}

const withoutStatus = ({ status, ...problem }: CsvError) => problem

/** Rejects a misspelled or empty `dryRun` or `preview`, which would otherwise run a real import. */
function strictQuery({ request }: HttpContext): URLSearchParams {
  const query = new URLSearchParams(request.parsedUrl.query)
  for (const [name, value] of query) {
    if (/^dry.?run/i.test(name) && (name !== 'dryRun' || value === '')) {
      throw new E_INVALID_QUERY('For a dry run, write dryRun=true')
    }
    if (/^preview/i.test(name) && (name !== 'preview' || value === '')) {
      throw new E_INVALID_QUERY('For a preview, write preview=changes or preview=refused')
    }
  }
  return query
}

/** Checks the content type and length, and returns the declared charset. */
function checkBody({ request }: HttpContext): string | undefined {
  const type = request.header('content-type') ?? ''
  if (!CSV_TYPE.test(type) || isCompressed(request)) {
    throw new E_UNSUPPORTED_MEDIA_TYPE(t('csv.mediaType'))
  }
  checkSize(Number(request.header('content-length')))

  // Many clients label everything as UTF-8, which is tried first anyway.
  return /;\s*charset="?(?!utf-?8\b)([\w-]+)/i.exec(type)?.[1]
}

/** The first error decides the status. */
function importError(errors: CsvError[]): ResourceError {
  const [first] = errors
  const values = { first: describeCsvError(first), count: errors.length }
  const message = t(errors.length < MAX_ERRORS ? 'csv.notImported' : 'csv.notImportedMany', values)

  const error = new ResourceError(message)
  error.code = CODES[first.status] ?? 'E_INVALID_CSV'
  error.status = CODES[first.status] ? first.status : 422
  error.extensions.errors = errors.map(withoutStatus)
  return error
}
