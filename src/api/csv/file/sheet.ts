import { t } from '../../../i18n/index.js'
import { InvalidCsvError } from '../errors.js'
import { type FileOptions, OPTION_VALUES, type OptionValue } from '../options.js'
import { detectEncoding, readText } from './encoding.js'
import { type CsvRow, DELIMITERS, type CsvDialect, isBlank, readRows } from './rows.js'

/** How far into the file to search for the header. */
const MAX_HEADER_ROWS = 20
const MAX_HEADER_CHARACTERS = 64 * 1024

/** Excel's `sep=` line, which names the delimiter. Resaving the file appends empty cells to it. */
const SEP_LINE = /^"?sep=(.)/i

/** The table in a file. */
export interface Sheet {
  encoding: string
  delimiter: OptionValue<'delimiter'>
  header: CsvRow
  /** Reads the rows below the header. Each call starts from the first. */
  rows(): AsyncGenerator<CsvRow>
}

type HeaderCandidate = CsvDialect & { header: CsvRow }

/** Detects the encoding, the delimiter and the header. */
export async function openSheet(
  path: string,
  isKnown: (header: string) => boolean,
  options: FileOptions
): Promise<Sheet> {
  const encoding = await detectEncoding(path, options.encoding)
  const top = await topOf(readText(path, encoding))
  const declared = options.delimiter ?? declaredDelimiter(top)

  const candidates: HeaderCandidate[] = []
  for (const delimiter of declared ? [declared] : OPTION_VALUES.delimiter) {
    const rows = await topRows(top, delimiter, options.headerLine)
    candidates.push(...rows.map((header) => ({ delimiter, header })))
  }
  if (candidates.length === 0) throw noHeader(options.headerLine)

  const { delimiter, header } = likeliestHeader(candidates, isKnown)
  const dialect = { delimiter, isPadded: isPadded(header) }

  return {
    encoding,
    delimiter,
    header,
    async *rows() {
      for await (const row of readRows(readText(path, encoding), dialect)) {
        if (row.line > header.line) yield row
      }
    },
  }
}

async function topOf(text: AsyncIterable<string>): Promise<string> {
  let top = ''
  for await (const piece of text) {
    top += piece
    if (top.length >= MAX_HEADER_CHARACTERS) break
  }
  return top
}

function declaredDelimiter(top: string): OptionValue<'delimiter'> | undefined {
  const [, character] = SEP_LINE.exec(top) ?? []
  if (character === undefined) return undefined

  const delimiter = OPTION_VALUES.delimiter.find((name) => DELIMITERS[name] === character)
  if (delimiter) return delimiter
  const message = t('csv.otherDelimiter', { character })
  throw new InvalidCsvError([{ line: 1, rule: 'delimiter', message }])
}

function noHeader(line?: number): InvalidCsvError {
  return new InvalidCsvError([
    line
      ? { line, rule: 'header', message: t('csv.noHeaderHere'), option: 'headerLine' }
      : { rule: 'header', message: t('csv.noHeader') },
  ])
}

/** The rows that may be the header: the first few, or the one on the given line. */
async function topRows(
  top: string,
  delimiter: OptionValue<'delimiter'>,
  line?: number
): Promise<CsvRow[]> {
  const rows: CsvRow[] = []
  try {
    for await (const row of readRows([top], { delimiter })) {
      const isSepLine = row.line === 1 && SEP_LINE.test(top)
      if (isSepLine || (line && row.line !== line)) continue
      if (rows.push(row) === MAX_HEADER_ROWS) break
    }
  } catch (error) {
    // The sample may end inside quotes, and quotes do not pair up with the wrong delimiter.
    if (!(error instanceof InvalidCsvError)) throw error
  }
  return rows
}

/**
 * The first row with the most known headers. If those are under half of its cells, it may be a
 * record that happens to hold a field's name, so the first row that spans the table is taken.
 */
function likeliestHeader(
  candidates: HeaderCandidate[],
  isKnown: (header: string) => boolean
): HeaderCandidate {
  const known = ({ header }: HeaderCandidate) => new Set(header.cells.filter(isKnown)).size
  const width = ({ header }: HeaderCandidate) =>
    header.cells.filter((cell) => !isBlank(cell)).length

  const best = firstWithMost(candidates, known)
  if (known(best) * 2 >= width(best)) return best

  const widest = known(best) > 0 ? best : firstWithMost(candidates, width)
  // The column of row numbers that R and pandas write has no header.
  const spans = (one: HeaderCandidate) =>
    width(one) >= width(widest) - Number(isBlank(one.header.cells[0]))
  return candidates.find((one) => one.delimiter === widest.delimiter && spans(one))!
}

function firstWithMost(candidates: HeaderCandidate[], score: (one: HeaderCandidate) => number) {
  const scores = candidates.map(score)
  return candidates[scores.indexOf(Math.max(...scores))]
}

function isPadded({ cells: [first, ...others] }: CsvRow): boolean {
  return !first.startsWith(' ') && others.length > 0 && others.every((cell) => cell.startsWith(' '))
}
