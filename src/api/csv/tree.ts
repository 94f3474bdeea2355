import type { Field, ModelDescription, PlainRecord } from '../../resources/internal.js'
import { textOf } from './cells.js'
import type { CsvColumn } from './columns.js'
import type { CsvRow } from './file/rows.js'
import type { Candidate } from './labels.js'
import type { Match } from './matcher.js'

/** A column of a belongs-to that leads back to the file's own model. */
interface ParentColumn {
  column: CsvColumn
  /** The field whose value the foreign key holds. */
  link: Field
  /** For a column of keys: the line that creates the record with each. */
  lines: Map<string, number>
}

/** A row that another row refers to, and the column in which it does. */
export interface Dependency {
  line: number
  column: CsvColumn
}

/** Knows which rows refer to records that other rows create, so that those are written first. */
export class Tree {
  #parents: ParentColumn[]
  #columns: CsvColumn[]
  /** The new records that are not written yet, each with the entries that will need its key. */
  #unwritten = new Map<number, { candidate: Candidate; link: Field }[]>()

  /** @param columns The columns that are written. */
  constructor(model: ModelDescription, columns: CsvColumn[]) {
    this.#columns = columns
    this.#parents = columns.flatMap((column) => {
      const relation = model.references.find(({ foreignKey }) => foreignKey === column.field)
      const link = model.storedFields.find((field) => field.column === relation?.targetColumn)
      return link && relation?.target === model ? [{ column, link, lines: new Map() }] : []
    })
  }

  /** False for most models, whose rows are then written in the order of the file. */
  get exists(): boolean {
    return this.#parents.length > 0
  }

  /** Notes what other rows may call this row's record, as it will be after the import. */
  add(row: CsvRow, { id, record, problem }: Match): void {
    if (problem) return
    const { line } = row

    for (const { column, link, lines } of this.#parents) {
      const { labels } = column
      const values = { ...record, ...this.#valuesIn(row, labels?.reference.by ?? [link]) }
      if (id !== undefined) {
        if (record?.[link.name] != null) labels?.add(values, { value: record[link.name] })
        continue
      }

      const candidate = labels?.add(values, { line })
      const key = labels ? undefined : values[link.name]
      if (key != null && !lines.has(String(key))) lines.set(String(key), line)
      if (!candidate && key == null) continue
      const entries = this.#unwritten.get(line) ?? []
      this.#unwritten.set(line, candidate ? [...entries, { candidate, link }] : entries)
    }
  }

  /** The first row that this one refers to, and whose record does not exist yet. */
  missingFor(row: CsvRow): Dependency | undefined {
    for (const { column, lines } of this.#parents) {
      const cell = column.cellIn(row)
      if (column.isEmpty(cell)) continue

      const [candidate, another] = column.labels?.find(textOf(cell).trim()) ?? []
      const parsed = column.labels ? undefined : column.parse(cell)
      const line = parsed && 'value' in parsed ? lines.get(String(parsed.value)) : candidate?.line
      if (line && !another && this.#unwritten.has(line)) return { line, column }
    }
    return undefined
  }

  /** Notes that a row was written. Its record is read only if another row needs its key. */
  async written(line: number, read: () => unknown): Promise<void> {
    const entries = this.#unwritten.get(line)
    this.#unwritten.delete(line)
    if (!entries?.length) return

    const record = (await read()) as PlainRecord
    for (const { candidate, link } of entries) candidate.value = record[link.name]
  }

  #valuesIn(row: CsvRow, fields: Field[]): PlainRecord {
    const values: PlainRecord = {}
    for (const column of this.#columns) {
      if (!fields.includes(column.field)) continue
      const cell = column.cellIn(row)
      const parsed = column.isEmpty(cell) ? { value: null } : column.parse(cell)
      if ('value' in parsed) values[column.field.name] = parsed.value
    }
    return values
  }
}
