import { UnreadableCsv } from '../errors.js'
import { type Choice, CHOICES, type FileOptions } from '../options.js'
import { DELIMITERS, type Dialect, isBlank, readRows, type Row } from './rows.js'
import { detectEncoding, readText } from './text.js'

/** The header is looked for in this many rows, and characters, at the top. */
const TOP_ROWS = 20
const TOP_CHARACTERS = 64 * 1024

/** Excel's way to name the delimiter. Saved again, the line gains empty cells. */
const SEP_LINE = /^"?sep=(.)/i

/** The table in a file. */
export interface Sheet {
  encoding: string
  delimiter: Choice<'delimiter'>
  header: Row
  /** Reads the rows below the header, anew each time. */
  rows(): AsyncGenerator<Row>
}

type Candidate = Dialect & { header: Row }

/** Works out how a file was saved. Its header is the first row that names the most fields. */
export async function openSheet(
  path: string,
  isField: (header: string) => boolean,
  options: FileOptions
): Promise<Sheet> {
  const encoding = await detectEncoding(path, options.encoding)
  const top = await topOf(readText(path, encoding))
  const declared = options.delimiter ?? declaredDelimiter(top)

  const candidates: Candidate[] = []
  for (const delimiter of declared ? [declared] : CHOICES.delimiter) {
    for (const header of await topRows(top, delimiter)) candidates.push({ delimiter, header })
  }
  if (candidates.length === 0) {
    const message = 'The file is empty, or has no header that names its columns'
    throw new UnreadableCsv([{ rule: 'header', message }])
  }

  const { delimiter, header } =
    firstWithMost(candidates, isField) ?? firstWithMost(candidates, (cell) => !isBlank(cell))!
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
    if (top.length >= TOP_CHARACTERS) break
  }
  return top
}

function declaredDelimiter(top: string): Choice<'delimiter'> | undefined {
  const [, character] = SEP_LINE.exec(top) ?? []
  if (character === undefined) return undefined

  const delimiter = CHOICES.delimiter.find((name) => DELIMITERS[name] === character)
  if (delimiter) return delimiter
  const message = `Cells are separated by "${character}". Use commas, semicolons or tabs`
  throw new UnreadableCsv([{ line: 1, rule: 'delimiter', message }])
}

async function topRows(top: string, delimiter: Choice<'delimiter'>): Promise<Row[]> {
  const rows: Row[] = []
  try {
    for await (const row of readRows([top], { delimiter })) {
      const isSepLine = row.line === 1 && SEP_LINE.test(top)
      if (!isSepLine && rows.push(row) === TOP_ROWS) break
    }
  } catch (error) {
    // The top may end inside quotes, and with the wrong delimiter they do not pair up.
    if (!(error instanceof UnreadableCsv)) throw error
  }
  return rows
}

function firstWithMost(candidates: Candidate[], counts: (cell: string) => boolean) {
  const scores = candidates.map(({ header }) => new Set(header.cells.filter(counts)).size)
  const most = Math.max(...scores)
  return most > 0 ? candidates[scores.indexOf(most)] : undefined
}

function isPadded({ cells: [first, ...others] }: Row): boolean {
  return !first.startsWith(' ') && others.length > 0 && others.every((cell) => cell.startsWith(' '))
}
