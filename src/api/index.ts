/**
 * The JSON API: `router.resourceful`, with its OpenAPI document and CSV import and export.
 *
 * `mount.ts` turns each `ResourceDefinition` into a `MountedResource` and registers its routes.
 * A handler in `resource_routes.ts` reads the request, calls one operation of `resources/`, and
 * returns a `Reply`. Access rules and validation belong to the operation. A `Reply` is plain data,
 * so `idempotency.ts` can store it and send it again.
 *
 * - `preconditions.ts` makes ETags and evaluates `If-Match` and `If-None-Match`.
 * - `csv/` streams a list as CSV. An import opens the file as a `Sheet`, maps its columns to
 *   `Targets`, finds each row's record, and passes the writes of an `ImportPlan` to one transaction.
 * - `openapi/` builds a `Catalog` of what the caller may use, and describes it as a document.
 */
export { fileInBody, isPicture, sendFile } from './file_transfer.js'
export { sendCsv } from './csv/export.js'
export { importCsv, type ImportResult } from './csv/import.js'
export { sendDownload } from './csv/file/write.js'
export { type FileOptions, importOptions } from './csv/options.js'
export { type CsvOutline, outlineCsv } from './csv/outline.js'
export { isWritten } from './csv/targets.js'
export { oncePerPost } from './idempotency.js'
export { mountedResource, type MountOptions, type ResourceDefinition } from './mount.js'
