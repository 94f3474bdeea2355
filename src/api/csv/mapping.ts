import { t } from '../../i18n/index.js'
import { quoted } from '../../resources/internal.js'
import { textOf } from './cells.js'
import { type CsvProblem, MAX_ERRORS } from './errors.js'
import type { CsvRow } from './file/rows.js'
import { Names } from './names.js'
import type { FileOptions } from './options.js'
import type { Target, Targets } from './targets.js'

/** A column of the file, and where it goes. With neither `target` nor `isLeftOut` it is unknown. */
export interface MappedColumn {
  index: number
  header: string
  target?: Target
  isLeftOut?: boolean
}

/** Decides which field each column of a file fills. */
export class HeaderMapper {
  #targets: Targets
  #options: FileOptions
  #mapped: Names<string>
  #ignored: Names<string>
  /** The header of the reasons in a download of refused rows, which must import again. */
  #reasons: string

  constructor(targets: Targets, options: FileOptions) {
    this.#targets = targets
    this.#options = options
    this.#mapped = new Names(options.map?.map(({ header }) => header) ?? [])
    this.#ignored = new Names(options.ignore ?? [])
    this.#reasons = t('csv.reasonsHeader')
  }

  /** Whether a cell could be a header: a target, the options or a download of refused rows has it. */
  knows(cell: string): boolean {
    const header = headerIn(cell)
    const isMapped = this.#mapped.all(header).length > 0
    return header !== '' && Boolean(isMapped || this.#byHeader(header))
  }

  /** `map` comes first, then `ignore`, then the header's own meaning. */
  map({ line, cells }: CsvRow): { columns: MappedColumn[]; problems: CsvProblem[] } {
    const { map = [], ignore = [] } = this.#options
    const columns = cells.map((cell, index): MappedColumn => {
      const header = headerIn(cell)
      const meaning = header === '' ? undefined : this.#byHeader(header)
      return { index, header, ...(meaning ?? { isLeftOut: ignore.includes('*') }) }
    })

    const problems: CsvProblem[] = []
    const columnsCalled = columnFinder(columns)
    const mapped = new Set<MappedColumn>()
    for (const { header, target: name } of map) {
      const place = { line, column: header.slice(0, 100), rule: 'map', option: 'map' as const }
      const found = columnsCalled(header)
      const target = name === '' ? undefined : this.#targets.named(name)

      if (found.length === 0) {
        problems.push({ ...place, message: t('csv.noSuchColumn', { text: quoted(header) }) })
      } else if (name !== '' && !target) {
        const names = this.#names(this.#targets.all.filter((one) => !one.name.includes('.')))
        problems.push({ ...place, message: t('csv.noSuchTarget', { text: quoted(name), names }) })
      } else if (found.some((column) => mapped.has(column))) {
        problems.push({ ...place, message: t('csv.mappedTwice') })
      }
      for (const column of found) mapped.add(Object.assign(column, { target, isLeftOut: !target }))
    }

    // A column whose field `map` gives to another fills none, so `*` covers it.
    const filled = new Set([...mapped].map(({ target }) => target?.field))
    for (const column of ignore.includes('*') ? columns : []) {
      if (!mapped.has(column) && filled.has(column.target?.field))
        Object.assign(column, { target: undefined, isLeftOut: true })
    }
    problems.push(...this.#problemsIn(columns, line).slice(0, MAX_ERRORS))
    if (problems.length === 0 && !columns.some(({ target }) => target))
      problems.push({ line, rule: 'map', message: t('csv.noColumns'), option: 'map' })
    return { columns, problems }
  }

  #byHeader(header: string): Pick<MappedColumn, 'target' | 'isLeftOut'> | undefined {
    if (this.#ignored.all(header).length > 0) return { isLeftOut: true }
    const target = this.#targets.named(header)
    if (target) return { target }
    return header === this.#reasons ? { isLeftOut: true } : undefined
  }

  #problemsIn(columns: MappedColumn[], line: number): CsvProblem[] {
    const names = this.#names(this.#targets.fields)
    const firstFor = new Map<unknown, number>()

    return columns.flatMap(({ index, header, target, isLeftOut }): CsvProblem[] => {
      const place = { line, column: header.slice(0, 100) }
      if (!target) {
        const message = t('csv.unknownColumn', { text: quoted(header), names })
        return isLeftOut || !header
          ? []
          : [{ ...place, rule: 'unknown', message, option: 'ignore' }]
      }

      const { name } = target.field
      const first = firstFor.get(name) ?? index
      firstFor.set(name, first)
      const message = t('csv.duplicateColumn', { first: first + 1, second: index + 1, name })
      return first === index ? [] : [{ ...place, field: name, rule: 'duplicate', message }]
    })
  }

  #names(targets: Target[]): string {
    return targets.map(({ name }) => name).join(', ')
  }
}

const headerIn = (cell: string) => textOf(cell).trim()

/** Finds the columns with a header or, for `#3`, the third. */
export function columnFinder(columns: MappedColumn[]): (header: string) => MappedColumn[] {
  const names = new Names(columns, ({ header }) => header)
  return (header) => {
    const named = names.all(header)
    const position = Number(/^#([1-9]\d*)$/.exec(header)?.[1])
    return named.length > 0 || !position ? named : columns.slice(position - 1, position)
  }
}
