import type { Readable } from 'node:stream'
import type { HttpContext } from '@adonisjs/core/http'
import { type ResourceError, E_METHOD_NOT_ALLOWED } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { onPrimary, withoutTimeouts } from '../../lucid/index.js'
import type { PlainRecord, Resource } from '../../resources/internal.js'
import type { CsvColumn } from './columns.js'
import { type CsvError, InvalidCsvError, MAX_ERRORS } from './errors.js'
import { asFile } from './file/upload.js'
import type { FileOptions, RunOptions } from './options.js'
import { ImportPlan, type PlannedWrite, type WriteStep } from './plan.js'
import { refusedRowsOf } from './refused.js'
import { type ImportSource, openSource } from './source.js'

const PREVIEW_ROWS = 20
const ROWS_PER_REPORT = 100

/** With more refused rows the file is wrong as a whole, and the rest of it is not checked. */
const MAX_REFUSED_ROWS = 10_000

export interface ImportOptions extends FileOptions, RunOptions {
  /** Whether rows may create or update, for a mount that has no route for one of the two. */
  allows?: (action: PlannedWrite['op']) => boolean
  /** Called with the number of rows done: at the start, periodically, and at the end. */
  onProgress?: (progress: { done: number; total: number }) => void
  /** Whether the result should have `refusedRows`. */
  withRefusedRows?: boolean
  /** Aborting it undoes the import. */
  signal?: AbortSignal
}

export type PreviewedWrite = PlannedWrite & {
  /** The values that an update replaces, as far as the caller may read them. */
  before?: PlainRecord
  /** For each foreign key that was given by a label, that label. */
  labels?: Record<string, string>
}

export interface ImportResult {
  /** Whether the file was accepted, or would be without `dryRun`. If not, nothing was written. */
  isAccepted: boolean
  created: number
  /** The rows that belong to an existing record. */
  updated: number
  /** How many of those already matched the file. */
  unchanged: number
  /** The rows that have errors. */
  refused: number
  /** Whether every row was checked, so that `skipRefused` can import the others. */
  isComplete: boolean
  /** The fields that the file has columns for, in its order. */
  columns: string[]
  /** For each field, the number of existing records in which it changes. */
  changed: Record<string, number>
  /** The first rows that write something. */
  preview: PreviewedWrite[]
  /** The first errors, by line. */
  errors: CsvError[]
  /** The refused rows with their reasons, as the pieces of a CSV file. */
  refusedRows?: string[]
}

/**
 * Updates the records that a CSV file's rows belong to and creates the rest, in one transaction. The
 * file is a path or a stream. What is wrong with it or its rows is in the result's `errors`.
 */
export function importCsv(
  ctx: HttpContext,
  records: Resource,
  file: string | Readable,
  options: ImportOptions = {}
): Promise<ImportResult> {
  // The plan reads before the transaction begins, and a dry run may come from a GET.
  return withoutTimeouts(() =>
    onPrimary(async () => {
      const { update } = await records.permissions()
      if (!update) await records.authorize('create')

      try {
        return await asFile(file, async (path) =>
          importSource(await openSource(ctx, records, path, options), options)
        )
      } catch (error) {
        if (!(error instanceof InvalidCsvError)) throw error
        return { ...emptyResult(), errors: error.csvErrors }
      }
    })
  )
}

const emptyResult = (): ImportResult => ({
  isAccepted: false,
  created: 0,
  updated: 0,
  unchanged: 0,
  refused: 0,
  isComplete: false,
  columns: [],
  changed: {},
  preview: [],
  errors: [],
})

/**
 * A write may be refused after its row is stored, and only PostgreSQL undoes each write by itself.
 * So `skipRefused` learns the refused rows from a dry run, and then imports the file without them.
 */
async function importSource(source: ImportSource, options: ImportOptions): Promise<ImportResult> {
  const { dryRun, skipRefused, preview, withRefusedRows } = options
  const first = await runPlan(source, options, {
    dryRun: dryRun || skipRefused,
    maxErrors: skipRefused || preview ? MAX_REFUSED_ROWS : MAX_ERRORS,
  })
  const { result, reasons, passed } = first
  if (withRefusedRows && reasons.size > 0)
    result.refusedRows = await Array.fromAsync(refusedRowsOf(source, reasons, passed))

  if (!skipRefused || !result.isComplete) return result
  if (dryRun) return { ...result, isAccepted: true }
  const second = await runPlan(source, options, { maxErrors: MAX_ERRORS, skipped: reasons })
  const { refused, errors, refusedRows } = result
  return second.result.isAccepted
    ? { ...second.result, refused, errors, refusedRows }
    : second.result
}

/** Also gives the errors of each refused line, and the lines that passed. */
async function runPlan(
  source: ImportSource,
  { allows = () => true, onProgress, signal }: ImportOptions,
  run: { dryRun?: boolean; maxErrors: number; skipped?: Map<number, unknown> }
) {
  const { records } = source
  const plan = new ImportPlan(source)
  const total = await plan.scan()
  const result = { ...emptyResult(), columns: plan.columns.map(({ field }) => field.name) }
  const passed: number[] = []
  /** The line of each write, by its index. */
  const lines: number[] = []

  async function* writes() {
    let done = 0
    for await (const step of plan.steps()) {
      if (done % ROWS_PER_REPORT === 0) onProgress?.({ done, total })
      signal?.throwIfAborted()
      done++

      if (run.skipped?.has(step.line)) continue
      if (step.op === 'keep') {
        result.unchanged++
        passed.push(step.line)
        continue
      }
      lines.push(step.line)
      if (step.op === 'refuse') yield new InvalidCsvError(step.problems)
      else if (allows(step.op)) yield step
      else yield new E_METHOD_NOT_ALLOWED(t('csv.noRoute', { action: step.op }))
    }
    result.isComplete = true
    onProgress?.({ done: total, total })
  }

  async function onWrite(operation: object, read: () => unknown) {
    const step = operation as WriteStep
    passed.push(step.line)
    if (result.preview.length < PREVIEW_ROWS) result.preview.push(previewOf(step, plan.columns))
    for (const name of step.op === 'update' ? Object.keys(step.data) : [])
      result.changed[name] = (result.changed[name] ?? 0) + 1
    await plan.written(step.line, read)
  }

  const { dryRun, maxErrors } = run
  const outcome = await records.writeAll(writes(), { dryRun, maxErrors, onWrite })
  const reasons = new Map(
    outcome.errors
      .map(({ index, error }) => ({ line: lines[index], error }))
      .toSorted((one, other) => one.line - other.line)
      .map(({ line, error }) => [line, locate(error, line, plan.columns)])
  )

  result.isAccepted = reasons.size === 0
  result.created = outcome.created
  result.updated = outcome.updated + result.unchanged
  result.refused = reasons.size
  result.errors = [...reasons.values()].flat().slice(0, MAX_ERRORS)
  return { result, reasons, passed }
}

function previewOf({ row, record, ...write }: WriteStep, columns: CsvColumn[]): PreviewedWrite {
  const names = Object.keys(write.data)
  const before = names.flatMap((name) => (record && name in record ? [[name, record[name]]] : []))
  const labels = columns
    .filter((column) => column.labels && write.data[column.field.name] != null)
    .map((column) => [column.field.name, column.candidatesIn(row)[0].label])

  return {
    ...write,
    ...(before.length > 0 && { before: Object.fromEntries(before) }),
    ...(labels.length > 0 && { labels: Object.fromEntries(labels) }),
  }
}

/** The `rule` of an error that names no field, by its status. */
const RULES: Record<number, string | undefined> = {
  401: 'access',
  403: 'access',
  404: 'access',
  405: 'access',
  409: 'conflict',
}

/** Maps a write's error to the line and columns that caused it. */
function locate(error: ResourceError, line: number, columns: CsvColumn[]): CsvError[] {
  if (error instanceof InvalidCsvError) return error.csvErrors
  const { status, message, extensions } = error
  const placeOf = (field: string) => {
    const [name] = field.split('.')
    if (!name) return { line }
    return { line, column: columns.find((one) => one.field.name === name)?.header ?? name, field }
  }

  if (error.errors?.length) {
    return error.errors.map((problem) => ({ ...placeOf(problem.field), ...problem, status }))
  }
  const place = typeof extensions.field === 'string' ? placeOf(extensions.field) : { line }
  return [{ ...place, rule: RULES[status] ?? 'refused', message, status }]
}
