import { t } from '../../i18n/index.js'
import { type Id, type PlainRecord, quoted } from '../../resources/internal.js'
import { textOf } from './cells.js'
import { changesIn, valuesIn } from './changes.js'
import { CsvColumn } from './columns.js'
import { type CsvProblem, InvalidCsvError } from './errors.js'
import { type CsvRow, inChunks, isBlank } from './file/rows.js'
import type { MappedColumn } from './mapping.js'
import { type Match, RecordMatcher } from './matcher.js'
import type { ImportSource } from './source.js'
import { isWritten } from './targets.js'
import { type Dependency, Tree } from './tree.js'

/** What one row does. The data of an update holds only the fields that change. */
export type PlannedWrite = { line: number; data: PlainRecord } & (
  { op: 'create' } | { op: 'update'; id: Id }
)

/** A write, with the row that it comes from and the record that it changes. */
export type WriteStep = PlannedWrite & MatchedRow

type ImportStep =
  WriteStep | { line: number; op: 'keep' } | { line: number; op: 'refuse'; problems: CsvProblem[] }

type MatchedRow = Match & { row: CsvRow }

const refusal = (line: number, problems: CsvProblem[]): ImportStep => ({
  line,
  op: 'refuse',
  problems,
})

/** Decides what each row of a sheet does: create a record, change one, or leave one as it is. */
export class ImportPlan {
  /** The columns that fill a field, in the order of the file. */
  readonly columns: CsvColumn[]
  #source: ImportSource
  #matcher: RecordMatcher
  #tree: Tree
  /** The columns to write to a new record, and to an existing one. */
  #creating: CsvColumn[]
  #updating: CsvColumn[]
  /** Set if the last row looks like the sums of the others. */
  #totalsLine?: number

  constructor(source: ImportSource) {
    const { records, zone, options, sheet, mapping } = source
    if (mapping.problems.length > 0) throw new InvalidCsvError(mapping.problems)

    const reading = { zone, options, delimiter: sheet.delimiter }
    this.#source = source
    this.columns = mapping.columns.flatMap(({ index, header, target }) =>
      target ? new CsvColumn(index, header || `#${index + 1}`, target, reading) : []
    )
    for (const column of this.columns) column.companions = companionsOf(column, this.columns)
    this.#matcher = new RecordMatcher(source, this.columns, options)

    // With `matchBy`, keys that the database assigns may be those of another system.
    const { isByKey } = this.#matcher
    const isKey = ({ field }: CsvColumn) => records.model.primaryKey.has(field)
    const isForeign = (column: CsvColumn) =>
      !isByKey && isKey(column) && column.field.isAutoIncrement
    this.#creating = this.columns.filter((column) => isWritten(column.field) && !isForeign(column))
    this.#updating = this.#creating.filter((column) => !isByKey || !isKey(column))
    this.#tree = new Tree(records.model, this.#creating)
  }

  /** Reads the file without writing: for notations and labels, and for records. Returns the row count. */
  async scan(): Promise<number> {
    const { sheet } = this.#source
    const used = [...this.#matcher.columns, ...this.#creating]
    const columns = [...new Set([...used, ...used.flatMap(({ companions }) => companions)])]
    let total = 0
    let last: CsvRow | undefined
    for await (const row of sheet.rows()) {
      for (const column of columns) column.observe(row)
      total++
      last = row
    }
    if (total > 1 && isTotalsRow(last!, columns)) this.#totalsLine = last!.line

    const problems = columns.flatMap(({ ambiguity }) => ambiguity ?? [])
    if (problems.length > 0) throw new InvalidCsvError(problems)
    for (const { labels } of columns) await labels?.load()

    const identifies = this.#matcher.columns.length > 0
    for await (const rows of identifies ? inChunks(sheet.rows()) : [])
      await this.#matcher.scan(rows)
    for await (const matched of this.#tree.exists ? this.#matchedRows() : [])
      this.#tree.add(matched.row, matched)
    return total
  }

  /**
   * One step for each row, in the order of the file, except that a row waits for a record that it
   * refers to. Call `written` for each write that succeeds, before taking the next step.
   */
  async *steps(): AsyncGenerator<ImportStep> {
    const waiting = new Map<number, (MatchedRow & { missing: Dependency })[]>()

    for await (const first of this.#matchedRows()) {
      const ready = [first]
      for (const matched of ready) {
        const missing = this.#tree.missingFor(matched.row)
        if (missing) {
          if (!waiting.has(missing.line)) waiting.set(missing.line, [])
          waiting.get(missing.line)!.push({ ...matched, missing })
          continue
        }

        const { line } = matched.row
        yield this.#stepFor(matched)
        const released = waiting.get(line) ?? []
        waiting.delete(line)
        for (const one of released) ready.push(one)
      }
    }

    // What still waits refers to a refused row, or is part of a circle.
    const stuck = [...waiting.values()].flat()
    const inCircles = linesInCircles(
      new Map(stuck.map(({ row, missing }) => [row.line, missing.line]))
    )
    for (const { row, missing } of stuck) {
      const text = textOf(missing.column.cellIn(row)).trim().slice(0, 100)
      const rule = inCircles.has(row.line) ? 'circle' : 'depends'
      const message = t(`csv.${rule}`, { text, line: missing.line })
      yield refusal(row.line, [missing.column.locate({ line: row.line, rule, message })])
    }
  }

  written(line: number, read: () => unknown): Promise<void> {
    return this.#tree.written(line, read)
  }

  async *#matchedRows(): AsyncGenerator<MatchedRow> {
    for await (const rows of inChunks(this.#source.sheet.rows())) {
      const matches = await this.#matcher.match(rows)
      for (const [index, row] of rows.entries()) yield { row, ...matches[index] }
    }
  }

  #stepFor(matched: MatchedRow): ImportStep {
    const { row, id, record } = matched
    const { line } = row
    // An existing record may be named "Total", and its export must import again.
    const isTotals = line === this.#totalsLine && !record
    const problem = isTotals
      ? { line, rule: 'totals', message: t('csv.totals') }
      : (checkCellCount(row, this.#source.mapping.columns) ?? matched.problem)
    if (problem) return refusal(line, [problem])

    const { data, problems } =
      id === undefined
        ? valuesIn(row, this.#creating)
        : changesIn(row, this.#updating, record ?? {})
    if (problems.length > 0) return refusal(line, problems)
    if (id === undefined) return { row, line, op: 'create', data }
    const isUnchanged = record && Object.keys(data).length === 0
    return isUnchanged ? { line, op: 'keep' } : { row, record, line, op: 'update', id, data }
  }
}

/** A label fills one field of a foreign key, so the file must give the others. */
function companionsOf(column: CsvColumn, columns: CsvColumn[]): CsvColumn[] {
  const withinOf = ({ labels }: CsvColumn) => labels?.reference.within ?? []
  return withinOf(column).map(({ own }) => {
    // Two columns of labels cannot each depend on the other.
    const found = columns.find(
      (one) => one.field === own && withinOf(one).length < withinOf(column).length
    )
    if (found) return found
    const message = t('csv.needsColumn', { text: quoted(column.header), name: own.name })
    throw new InvalidCsvError([column.locate({ rule: 'map', message, option: 'map' })])
  })
}

/** The lines that lead back to themselves, given the line that each one waits for. */
function linesInCircles(waitsFor: Map<number, number>): Set<number> {
  const inCircles = new Set<number>()
  const reachedFrom = new Map<number, number>()
  for (const start of waitsFor.keys()) {
    let line: number | undefined = start
    for (; line && !reachedFrom.has(line); line = waitsFor.get(line)) reachedFrom.set(line, start)
    if (!line || reachedFrom.get(line) !== start) continue
    for (; !inCircles.has(line); line = waitsFor.get(line)!) inCircles.add(line)
  }
  return inCircles
}

/** Rejects a row that does not match the header: a footnote, a missing quote, a truncated file. */
function checkCellCount({ line, cells }: CsvRow, columns: MappedColumn[]): CsvProblem | undefined {
  const isExpected = (column?: MappedColumn) => column?.target || column?.isLeftOut
  const stray = cells.findIndex((cell, at) => !isExpected(columns[at]) && !isBlank(cell))
  if (stray !== -1) {
    const message = t('csv.strayCell', { position: stray + 1 })
    return { line, column: String(stray + 1), rule: 'columns', message }
  }

  const missing = columns.slice(cells.length).find(({ header }) => header !== '')
  return missing && { line, column: missing.header, rule: 'columns', message: t('csv.shortRow') }
}

const TOTALS_LABEL = /^((grand )?totals?|sum|summe|gesamt):?$/i

/** A spreadsheet's sums below the table would otherwise become a record. */
function isTotalsRow(row: CsvRow, columns: CsvColumn[]): boolean {
  const label = row.cells.find((cell) => !isBlank(cell))!
  const hasNumber = columns.some((one) => one.field.isNumeric && !one.labels && one.cellIn(row))
  return hasNumber && TOTALS_LABEL.test(label.trim())
}
