import { t } from '../../i18n/index.js'
import { asText, textOf } from './cells.js'
import { type CsvError, describeCsvError } from './errors.js'
import { inChunks } from './file/rows.js'
import { BYTE_ORDER_MARK, linesOf } from './file/write.js'
import type { ImportSource } from './source.js'

/** A signed number is no formula, and stays a number in a spreadsheet. */
const SIGNED_NUMBER = /^[+-][\d.,]+$/

/**
 * The rows that did not pass, as the file has them, after a column of reasons that an import leaves
 * out. The delimiter stays, since it says how the numbers are written.
 */
export async function* refusedRowsOf(
  { sheet, mapping }: ImportSource,
  reasons: Map<number, CsvError[]>,
  passedLines: number[]
): AsyncGenerator<string> {
  const passed = new Set(passedLines)
  const title = t('csv.reasonsHeader')
  const earlier = mapping.columns.findIndex(({ header, target }) => header === title && !target)
  const withReason = (reason: string, cells: string[]) =>
    [reason, ...cells.filter((_, index) => index !== earlier)].map((cell) =>
      SIGNED_NUMBER.test(cell) ? cell : asText(textOf(cell))
    )
  const reasonFor = (line: number) =>
    reasons
      .get(line)
      ?.map((error) => describeCsvError(error))
      .join('\n') ?? t('csv.notChecked')

  yield BYTE_ORDER_MARK + linesOf([withReason(title, sheet.header.cells)], sheet.delimiter)
  for await (const rows of inChunks(sheet.rows())) {
    const refused = rows.filter(({ line }) => !passed.has(line))
    yield linesOf(
      refused.map(({ line, cells }) => withReason(reasonFor(line), cells)),
      sheet.delimiter
    )
  }
}
