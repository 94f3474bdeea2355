import type { HttpContext } from '@adonisjs/core/http'
import type { Resource } from '../../resources/internal.js'
import { InvalidCsvError } from './errors.js'
import { isBlank } from './file/rows.js'
import type { Sheet } from './file/sheet.js'
import { columnFinder } from './mapping.js'
import { canMatchBy } from './matcher.js'
import type { FileOptions } from './options.js'
import { type ImportSource, openSource } from './source.js'
import { canIdentify, isWritten, type Target } from './targets.js'

const SAMPLES = 3
const SAMPLED_ROWS = 200

/** The choices for more columns would not fit in a URL. The others go by their headers. */
const MAX_COLUMNS = 150
/** So few and so short are the headers that a URL holds in place of positions. */
const MAX_NAMED_COLUMNS = 25
const MAX_HEADER_LENGTH = 60

export interface OutlinedColumn {
  /** What `map` calls it: its header, or its position if that is empty, long or repeated. */
  address: string
  header: string
  position: number
  /** Its first few different values. */
  samples: string[]
  target?: Target
  /** Whether the header only resembles the target. */
  isGuess: boolean
}

/** A file's columns, for a person to say where each one goes. */
export interface CsvOutline {
  columns: OutlinedColumn[]
  /** How many columns past those are left out. */
  moreLeftOut: number
  /** What a column can be given to. */
  targets: Target[]
  /** The columns' targets that `matchBy` can name. */
  identifying: Target[]
  /** The given options, with a `map` that has the guesses and leaves unknown columns out. */
  options: FileOptions
}

/** Returns `undefined` for a file that has no readable header. An import then says why. */
export async function outlineCsv(
  ctx: HttpContext,
  records: Resource,
  path: string,
  options: FileOptions
): Promise<CsvOutline | undefined> {
  try {
    return await outlineOf(await openSource(ctx, records, path, options))
  } catch (error) {
    if (error instanceof InvalidCsvError) return undefined
    throw error
  }
}

async function outlineOf(source: ImportSource): Promise<CsvOutline> {
  const { targets, mapping, permissions, options } = source
  const key = targets.model.primaryKey
  const samples = await samplesIn(source.sheet)
  const shown = mapping.columns
    .slice(0, MAX_COLUMNS)
    .filter(({ header, index }) => header !== '' || samples[index].size > 0)

  const columnsCalled = columnFinder(mapping.columns)
  const chosen = new Set(options.map?.flatMap(({ header }) => columnsCalled(header)))
  const taken = new Set(mapping.columns.flatMap(({ target }) => target?.field ?? []))
  const seen = new Set([...chosen].map(({ target }) => target?.field))
  const writable = [...permissions.creatable, ...permissions.updatable]

  const columns = shown.map((column): OutlinedColumn => {
    const { header, index, isLeftOut } = column
    const guess = column.target || isLeftOut ? undefined : targets.guess(header, taken)
    let target = column.target ?? (guess && writable.includes(guess.field.name) ? guess : undefined)
    // Of two columns with one meaning, the first is taken until the person chooses.
    if (!chosen.has(column) && seen.has(target?.field)) target = undefined
    if (target) for (const fields of [taken, seen]) fields.add(target.field)

    // A header is preferred, because it goes out of use if the person chooses another header line.
    const isNamed =
      shown.length <= MAX_NAMED_COLUMNS && fitsUrl(header) && columnsCalled(header).length === 1
    const address = isNamed ? header : `#${index + 1}`
    const isGuess = target !== undefined && target === guess
    return { address, header, position: index + 1, samples: [...samples[index]], target, isGuess }
  })

  const used = columns.flatMap(({ target }) => target ?? [])
  const isOffered = ({ field }: Target) =>
    key.has(field) || (isWritten(field) && writable.includes(field.name))
  const map = columns.map(({ address, target }) => ({
    header: address,
    target: target?.name ?? '',
  }))
  return {
    columns,
    moreLeftOut: mapping.columns
      .slice(MAX_COLUMNS)
      .filter(({ header, target }) => header && !target).length,
    targets: targets.all.filter((one) => isOffered(one) || used.includes(one)),
    identifying: used.filter(
      ({ field, reference }) =>
        !key.has(field) && !reference && canIdentify(field) && canMatchBy(field, permissions)
    ),
    options: { ...options, map, ignore: [...new Set([...(options.ignore ?? []), '*'])] },
  }
}

const fitsUrl = (header: string) =>
  /^\P{Cc}+$/u.test(header) && encodeURIComponent(header).length <= MAX_HEADER_LENGTH

async function samplesIn(sheet: Sheet): Promise<Set<string>[]> {
  const samples = sheet.header.cells.slice(0, MAX_COLUMNS).map(() => new Set<string>())
  // A column without a header is shown if it has a value anywhere, so that none is dropped unseen.
  const unnamed = samples.filter((_, index) => isBlank(sheet.header.cells[index]))
  let count = 0
  try {
    for await (const { cells } of sheet.rows()) {
      for (const [index, values] of samples.entries()) {
        if (values.size < SAMPLES && !isBlank(cells[index] ?? '')) values.add(cells[index].trim())
      }
      if (++count >= SAMPLED_ROWS && unnamed.every(({ size }) => size > 0)) break
    }
  } catch (error) {
    // The import reports a broken row, and the columns can be shown all the same.
    if (!(error instanceof InvalidCsvError)) throw error
  }
  return samples
}
