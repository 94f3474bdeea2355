import type { Field, ModelDescription, PlainRecord } from '../../resources/internal.js'
import { type CsvColumn, parsedIn } from './columns.js'
import type { CsvRow } from './file/rows.js'
import { type Candidate, valuesAt } from './labels.js'
import type { Match } from './matcher.js'
import { foreignKeyOf, type Link } from './targets.js'

/** A column of a belongs-to that leads back to the file's own model. */
interface ParentColumn {
  column: CsvColumn
  /** The field whose value the column's own field holds. */
  link: Field
  /** The parts of the foreign key that the file has. */
  links: Link[]
  /** The columns with what other rows call a row's record. */
  naming: CsvColumn[]
  /** The columns of `links`. */
  referring: CsvColumn[]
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
  /** The new records that are not written yet, each with the entries that will need its key. */
  #unwritten = new Map<number, { candidate: Candidate; link: Field }[]>()

  /** @param columns The columns that are written. */
  constructor(model: ModelDescription, columns: CsvColumn[]) {
    const keys = model.references
      .filter(({ target }) => target === model)
      .flatMap((relation) => foreignKeyOf(relation) ?? [])

    this.#parents = columns.flatMap((column) => {
      const reference = column.labels?.reference
      const key = reference ?? keys.find(({ link }) => link.own === column.field)
      if (key?.relation.target !== model) return []

      const known = [...columns, ...column.companions]
      const columnsOf = (fields: Field[]) => known.filter(({ field }) => fields.includes(field))
      const links = [key.link, ...key.within.filter(({ own }) => columnsOf([own]).length > 0)]
      return {
        column,
        link: key.link.related,
        links,
        naming: columnsOf([...(reference?.by ?? []), ...links.map(({ related }) => related)]),
        referring: columnsOf(links.map(({ own }) => own)),
        lines: new Map(),
      }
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

    for (const { column, link, links, naming, lines } of this.#parents) {
      const { labels } = column
      const values = { ...record, ...parsedIn(row, naming) }
      if (id !== undefined) {
        if (record?.[link.name] != null) labels?.add(values, { value: record[link.name] })
        continue
      }

      const candidate = labels?.add(values, { line })
      const key = !labels && values[link.name] != null && valuesAt('related', links, values)
      if (key && !lines.has(key)) lines.set(key, line)
      if (!candidate && !key) continue
      const entries = this.#unwritten.get(line) ?? []
      this.#unwritten.set(line, candidate ? [...entries, { candidate, link }] : entries)
    }
  }

  /** The first row that this one refers to, and whose record does not exist yet. */
  missingFor(row: CsvRow): Dependency | undefined {
    for (const { column, links, referring, lines } of this.#parents) {
      if (column.isEmpty(column.cellIn(row))) continue

      const [candidate, another] = column.candidatesIn(row)
      const line = column.labels
        ? candidate?.line
        : lines.get(valuesAt('own', links, parsedIn(row, referring)))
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
}
