import { t } from '../../i18n/index.js'
import { type Field, type PlainRecord, quoted, type TimeZone } from '../../resources/internal.js'
import { meansNoValue, plainReader, textOf } from './cells.js'
import type { CsvProblem } from './errors.js'
import { type CsvRow, isBlank } from './file/rows.js'
import { type Candidate, LabelIndex } from './labels.js'
import type { FileOptions, OptionValue } from './options.js'
import type { Target } from './targets.js'
import { isDamaged, isShortened } from './values/damage.js'
import { dateNotation } from './values/dates.js'
import { type CellProblem, ColumnStyle, type ParsedCell } from './values/notation.js'
import { numberNotation } from './values/numbers.js'

/** What the meaning of a cell depends on, besides its field. */
export interface Reading {
  zone: TimeZone
  delimiter: OptionValue<'delimiter'>
  options: FileOptions
}

/** A column of the file, and the field that it fills. */
export class CsvColumn {
  readonly field: Field
  /** Set if the cells name related records, and are not the field's own values. */
  readonly labels?: LabelIndex
  /** For labels, the columns that have the rest of a foreign key of several fields. */
  companions: CsvColumn[] = []
  #style?: ColumnStyle
  #parse: (text: string) => ParsedCell
  #damaged: FileOptions['damaged']
  #noValue: readonly string[]

  constructor(
    readonly index: number,
    readonly header: string,
    { field, reference }: Target,
    reading: Reading
  ) {
    this.field = field
    this.#damaged = reading.options.damaged
    this.#noValue = reading.options.noValue ?? []
    this.labels = reference && new LabelIndex(reference)
    this.#style = reference ? undefined : styleFor(field, reading)

    const style = this.#style
    this.#parse = style ? (text) => style.read(text.trim()) : plainReader(field)
  }

  cellIn({ cells }: CsvRow): string {
    return cells[this.index] ?? ''
  }

  /** Whitespace counts as a value only in a free-text field, and `N/A` only in text or as a label. */
  isEmpty(cell: string): boolean {
    const { kind, type } = this.field
    if (this.labels) {
      return (
        isBlank(cell) ||
        (meansNoValue(cell, this.#noValue) && this.labels.find(textOf(cell).trim()).length === 0)
      )
    }
    if (this.#style || kind === 'boolean') return isBlank(cell) || meansNoValue(cell, this.#noValue)
    return kind === 'string' && !type.enum && !type.format ? cell === '' : isBlank(cell)
  }

  observe(row: CsvRow): void {
    const text = (this.#style || this.labels) && textOf(this.cellIn(row)).trim()
    if (!text) return
    if (!this.#noValue.includes(text)) this.#style?.observe(text, row.line)
    this.labels?.want(text)
  }

  get ambiguity(): CsvProblem | undefined {
    const problem = this.#style?.ambiguity
    return problem && this.locate(problem)
  }

  /** The value of a cell that is not empty, whether or not it looks damaged. */
  parse(row: CsvRow): ParsedCell {
    const text = textOf(this.cellIn(row))
    return this.labels?.read(text.trim(), parsedIn(row, this.companions)) ?? this.#parse(text)
  }

  /** For a column of labels, the records that a cell can mean. */
  candidatesIn(row: CsvRow): Candidate[] {
    return this.labels?.find(textOf(this.cellIn(row)).trim(), parsedIn(row, this.companions)) ?? []
  }

  /** Reads a cell that is not empty, where no stored value is known. */
  read(row: CsvRow): ParsedCell {
    const problem = this.#damaged && this.shortening(this.cellIn(row))
    return problem ? { problem } : this.parse(row)
  }

  /** Reads a cell that is not empty. Returns `undefined` if the stored value is to stay. */
  readOver(row: CsvRow, stored: unknown): ParsedCell | undefined {
    const { field } = this
    const cell = this.cellIn(row)
    const parsed = this.read(row)
    const readings = parsed.readings ?? ('value' in parsed ? [parsed.value] : [])
    if (readings.some((value) => isSameValue(field, value, stored))) return undefined
    if (this.labels || this.#damaged === 'write') return parsed

    const text = textOf(cell).trim()
    if (!isDamaged(field, text, stored)) {
      const problem = /\d{3}/.test(String(stored)) && this.shortening(cell)
      return problem ? { problem } : parsed
    }
    if (this.#damaged === 'keep') return undefined
    return {
      problem:
        field.isNumeric && 'problem' in parsed
          ? { ...parsed.problem, option: 'damaged' }
          : damage(text, stored),
    }
  }

  /** The problem of a text that a spreadsheet took for a long number, and shortened. */
  shortening(cell: string): CellProblem | undefined {
    if (this.field.kind !== 'string' || this.labels || this.#damaged === 'write') return undefined
    const text = cell.trim()
    if (!isShortened(text)) return undefined
    return {
      rule: 'damaged',
      message: t('csv.shortened', { text: quoted(text) }),
      option: 'damaged',
    }
  }

  locate(problem: CsvProblem): CsvProblem {
    return { line: problem.line, column: this.header, field: this.field.name, ...problem }
  }
}

/** A row's values in these columns, without those that cannot be read. */
export function parsedIn(row: CsvRow, columns: CsvColumn[]): PlainRecord {
  const values: PlainRecord = {}
  for (const column of columns) {
    const parsed = column.isEmpty(column.cellIn(row)) ? { value: null } : column.parse(row)
    if ('value' in parsed) values[column.field.name] = parsed.value
  }
  return values
}

/** The problem of a cell that is what a spreadsheet makes of the stored value. */
export function damage(text: string, stored: unknown): CellProblem {
  const message = t('csv.damaged', { text: quoted(text), stored: quoted(String(stored)) })
  return { rule: 'damaged', message, option: 'damaged' }
}

function styleFor(field: Field, { zone, delimiter, options }: Reading) {
  if (field.isNumeric) {
    return new ColumnStyle<string>(numberNotation(field, delimiter, options), options.decimal)
  }
  if (field.kind !== 'date' && field.kind !== 'dateTime') return undefined
  return new ColumnStyle<string>(dateNotation(field, zone, options), options.dateOrder)
}

function isSameValue(field: Field, value: unknown, stored: unknown): boolean {
  const json = field.kind === 'decimal' ? field.toJson(value) : value
  return JSON.stringify(json) === JSON.stringify(stored)
}
