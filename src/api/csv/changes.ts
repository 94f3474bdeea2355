import { t } from '../../i18n/index.js'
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
    if (!column.isEmpty(cell)) return column.read(row)
    return column.field.required && takesEmptyText(column) ? { value: '' } : undefined
  })
}

/** The changes to an existing record. */
export function changesIn(row: CsvRow, columns: CsvColumn[], record: PlainRecord): RowChanges {
  return collect(row, columns, (column, cell) => {
    const { field } = column
    const stored = record[field.name]
    const isKnown = Object.hasOwn(record, field.name)
    // This preserves what CSV loses: null versus empty text, and the kind of line ending.
    const exported = withPlainLineEnds(cellOf(field, stored))
    if (isKnown && !column.labels && cell === exported) return undefined
    // An export leaves a value that the caller cannot read empty, so that must not clear it.
    if (column.isEmpty(cell)) return exported === '' ? undefined : cleared(column)
    return isKnown ? column.readOver(row, stored) : column.read(row)
  })
}

const takesEmptyText = ({ field, labels }: CsvColumn) =>
  field.kind === 'string' && !field.type.enum && !labels

function cleared(column: CsvColumn): ParsedCell {
  if (column.field.nullable) return { value: null }
  return takesEmptyText(column) ? { value: '' } : { problem: emptyCell(column.field) }
}

const emptyCell = ({ name }: Field) => ({ rule: 'required', message: t('csv.empty', { name }) })

function collect(
  row: CsvRow,
  columns: CsvColumn[],
  read: (column: CsvColumn, cell: string) => ParsedCell | undefined
): RowChanges {
  const { line } = row
  const changes: RowChanges = { data: {}, problems: [] }
  for (const column of columns) {
    const parsed = read(column, column.cellIn(row))
    if (!parsed) continue
    if ('problem' in parsed) changes.problems.push(column.locate({ line, ...parsed.problem }))
    else changes.data[column.field.name] = parsed.value
  }
  return changes
}
