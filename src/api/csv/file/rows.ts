import { CsvError as ParseError, parse } from 'csv-parse'
import { t } from '../../../i18n/index.js'
import { InvalidCsvError } from '../errors.js'
import type { OptionValue } from '../options.js'
import { countLineEnds } from './encoding.js'

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t' }

/** One more than a spreadsheet allows. The rest of a line is not split, which bounds memory. */
const MAX_COLUMNS = 16_385

/** Keeps one row from taking many times the file's size in memory. */
const MAX_ROW_MEGABYTES = 8

export interface CsvRow {
  /** Where it begins, counting from 1. */
  line: number
  cells: string[]
}

export interface CsvDialect {
  delimiter: OptionValue<'delimiter'>
  /** Whether a space follows each delimiter, and so is no part of the cell. */
  isPadded?: boolean
}

export const isBlank = (cell: string): boolean => cell.trim() === ''

/** The rows of a text that are not blank. */
export async function* readRows(
  text: AsyncIterable<string> | string[],
  { delimiter, isPadded }: CsvDialect
): AsyncGenerator<CsvRow> {
  const rows: CsvRow[] = []
  let linesInRows = 0

  const parser = parse({
    delimiter: DELIMITERS[delimiter],
    record_delimiter: '\n',
    ltrim: isPadded,
    raw: true,
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    ignore_last_delimiters: MAX_COLUMNS,
    max_record_size: MAX_ROW_MEGABYTES * 1024 * 1024,
    on_record(parsed: unknown) {
      const { record: cells, raw } = parsed as { record: string[]; raw: string }
      if (hasUnclosedQuote(cells, raw)) throw unclosedQuote(nextLine())
      if (!cells.every(isBlank)) rows.push({ line: nextLine(), cells })
      linesInRows += cells.reduce((lines, cell) => lines + countLineEnds(cell), 1)
      return null
    },
  })
  const nextLine = (): number => linesInRows + parser.info.empty_lines + 1

  // A failed stream drops its buffer, so rows are collected in `on_record` instead.
  async function* feed(piece?: string) {
    const error = await new Promise((done) =>
      piece === undefined ? parser.end(done) : parser.write(piece, done)
    )
    yield* rows.splice(0)
    if (error) throw error instanceof ParseError ? explain(error, nextLine()) : error
  }

  parser.on('error', () => {})
  for await (const piece of text) yield* feed(piece)
  yield* feed()
}

/**
 * A stray quote is kept as text, as in `5" nail`. One that opens a cell and is never closed would
 * then run on to the next quote, and take the rows in between with it.
 */
function hasUnclosedQuote(cells: string[], raw: string): boolean {
  const suspects = cells.filter((cell) => cell.startsWith('"') && cell.includes('\n'))
  if (suspects.length === 0) return false

  // Properly quoted, each begins with three quotes. A search of the row for each would be quadratic.
  const wanted = suspects.map((cell) => `"${cell.replaceAll('"', '""')}"`)
  let found = 0
  for (const { index } of raw.matchAll(/"{3,}/g)) {
    if (raw.startsWith(wanted[found], index) && ++found === wanted.length) return false
  }
  return true
}

/** With the options above, these are the parser's only two errors. */
function explain({ code }: ParseError, line: number): InvalidCsvError {
  if (code === 'CSV_QUOTE_NOT_CLOSED') return unclosedQuote(line)
  const message = t('csv.rowTooLarge', { megabytes: MAX_ROW_MEGABYTES })
  return new InvalidCsvError([{ line, rule: 'size', message }])
}

function unclosedQuote(line: number): InvalidCsvError {
  return new InvalidCsvError([{ line, rule: 'quotes', message: t('csv.unclosedQuote') }])
}

const ROWS_PER_CHUNK = 200

/** Groups rows, so that their records are looked up together. */
export async function* inChunks(rows: AsyncIterable<CsvRow>): AsyncGenerator<CsvRow[]> {
  const chunk: CsvRow[] = []
  for await (const row of rows) if (chunk.push(row) === ROWS_PER_CHUNK) yield chunk.splice(0)
  if (chunk.length > 0) yield chunk
}
