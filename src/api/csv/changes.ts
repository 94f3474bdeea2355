import type { Field, PlainRecord } from '../../resources/internal.js'
import { cellOf, withPlainLineEnds } from './cells.js'
import type { CsvColumn } from './columns.js'
import type { CsvProblem } from './errors.js'
import type { CsvRow } from './file/rows.js'
import type { ParsedCell } from './values/notation.js'

/** The JSON values to write, and the problems of the cells that could not be parsed. */
interface RowChanges {
  data: PlainRecord
  problems: CsvProblem[]
}

/** The values for a new record. An empty cell leaves the field at its default. */
export function valuesIn(row: CsvRow, columns: CsvColumn[]): RowChanges {
  return collect(row, columns, (column, cell) => {
    if (!column.isEmpty(cell)) return column.read(cell)
    const { required, kind, type } = column.field
    return required && kind === 'string' && !type.enum ? { value: '' } : undefined
  })
}

/**
 * The changes to an existing record. A cell that equals its exported form is no change. This
 * preserves differences that CSV loses: null versus empty text, and the kind of line ending.
 */
export function changesIn(row: CsvRow, columns: CsvColumn[], record: PlainRecord): RowChanges {
  return collect(row, columns, (column, cell) => {
    const { field } = column
    const isKnown = Object.hasOwn(record, field.name)
    const exported = withPlainLineEnds(cellOf(field, record[field.name]))
    if (isKnown && cell === exported) return undefined
    // An export leaves a value that the caller cannot read empty, so that must not clear it.
    if (column.isEmpty(cell)) return exported === '' ? undefined : cleared(field)

    const parsed = column.read(cell)
    const isSame = isKnown && 'value' in parsed && isSameValue(field, parsed.value, record)
    return isSame ? undefined : parsed
  })
}

function isSameValue(field: Field, value: unknown, record: PlainRecord): boolean {
  const json = field.kind === 'decimal' ? field.toJson(value) : value
  return JSON.stringify(json) === JSON.stringify(record[field.name])
}

function cleared({ name, nullable, kind, type }: Field): ParsedCell {
  if (nullable) return { value: null }
  if (kind === 'string' && !type.enum) return { value: '' }
  return { problem: { rule: 'required', message: `${name} must not be empty` } }
}

function collect(
  { line, cells }: CsvRow,
  columns: CsvColumn[],
  read: (column: CsvColumn, cell: string) => ParsedCell | undefined
): RowChanges {
  const changes: RowChanges = { data: {}, problems: [] }
  for (const column of columns) {
    const parsed = read(column, cells[column.index])
    if (!parsed) continue
    if ('problem' in parsed) changes.problems.push(column.locate({ line, ...parsed.problem }))
    else changes.data[column.field.name] = parsed.value
  }
  return changes
}
