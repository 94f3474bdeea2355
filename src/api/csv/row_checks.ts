import { isNumeric } from './cells.js'
import type { Column } from './columns.js'
import type { Fault } from './errors.js'
import { isBlank, type Row } from './file/rows.js'

const TOTALS_LABEL = /^((grand )?totals?|sum|summe|gesamt):?$/i

/** Finds a row that does not line up with the header: a footnote, a missing quote, a file cut short. */
export function misfit({ line, cells }: Row, header: Row): Fault | undefined {
  const stray = cells.findIndex((cell, at) => isBlank(header.cells[at] ?? '') && !isBlank(cell))
  if (stray !== -1) {
    const message = `Cell ${stray + 1} has no header above it. Name its column, or put quotes around a value that holds the delimiter`
    return { line, column: String(stray + 1), rule: 'columns', message }
  }

  const missing = header.cells.slice(cells.length).find((cell) => !isBlank(cell))
  if (missing === undefined) return undefined
  const message = 'The row ends before this column. Give it a cell for each column, or remove it'
  return { line, column: missing.trim(), rule: 'columns', message }
}

/** A spreadsheet's sums below the table would otherwise become a record. */
export function totalsRow({ line, cells }: Row, columns: Column[]): Fault | undefined {
  const label = cells.find((cell) => !isBlank(cell))!
  const hasNumber = columns.some(({ field, index }) => isNumeric(field) && cells[index])
  if (!hasNumber || !TOTALS_LABEL.test(label.trim())) return undefined

  const message = 'The last row seems to hold totals. Remove it or, if it is a record, move it up'
  return { line, rule: 'totals', message }
}
