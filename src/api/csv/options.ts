import { E_INVALID_QUERY } from '../../http/index.js'
import { quoted, TimeZone } from '../../resources/internal.js'

/** The allowed values of the enumerated options. */
export const OPTION_VALUES = {
  dateOrder: ['dmy', 'mdy'],
  decimal: ['point', 'comma'],
  delimiter: ['comma', 'semicolon', 'tab'],
  percent: ['number', 'fraction'],
  repeatedTime: ['earlier', 'later'],
  damaged: ['refuse', 'keep', 'write'],
  preview: ['changes', 'refused'],
} as const

export type OptionValue<Name extends keyof typeof OPTION_VALUES> =
  (typeof OPTION_VALUES)[Name][number]

/** Where a column goes. Without a `target` it is left out. */
export interface ColumnMapping {
  /** A header, or `#3` for the third column. */
  header: string
  /** A field, a relation, or a relation's field such as `customer.email`. */
  target: string
}

/** How to read a file. An omitted option is detected from the file. */
export interface FileOptions {
  /** Whether `03/04/2026` begins with the day or with the month. */
  dateOrder?: OptionValue<'dateOrder'>
  /** The first of the hundred years that a year of two digits can mean. */
  firstYear?: number
  /** The mark before the fraction of a number. The other one separates thousands. */
  decimal?: OptionValue<'decimal'>
  delimiter?: OptionValue<'delimiter'>
  /** Whether `15%` is 15 or 0.15. */
  percent?: OptionValue<'percent'>
  /** Further texts that stand for a missing number, date, boolean or relation. */
  noValue?: readonly string[]
  /** The zone of times that have no offset. Defaults to the viewer's. */
  timeZone?: string
  /** Which instant is meant by a time that the clocks show twice. */
  repeatedTime?: OptionValue<'repeatedTime'>
  /** What to do with a cell that a spreadsheet seems to have damaged. */
  damaged?: OptionValue<'damaged'>
  /** Such as `windows-1251`. A byte-order mark overrules it. */
  encoding?: string
  /** The line of the header, counting from 1. */
  headerLine?: number
  /** The headers of the columns to leave out. `*` stands for all that fill no field. */
  ignore?: readonly string[]
  map?: readonly ColumnMapping[]
  /** The fields that find a row's record in place of its key, with commas between them. */
  matchBy?: string
}

/** What an import does with the rows that it has read. */
export interface RunOptions {
  /** Performs every write, and then rolls back. */
  dryRun?: boolean
  /** Imports the other rows if some are refused. */
  skipRefused?: boolean
  /** Answers with the changes or the refused rows, and writes nothing. */
  preview?: OptionValue<'preview'>
}

/** The options of an import in a query or a form, where a blank one is absent. */
export function importOptions(parameters: URLSearchParams): FileOptions & RunOptions {
  function single(name: string): string | undefined {
    const [value, another] = parameters.getAll(name)
    if (another !== undefined) throw new E_INVALID_QUERY(`${name} is given more than once`)
    return value || undefined
  }

  const choice = <Name extends keyof typeof OPTION_VALUES>(name: Name) =>
    oneOf<OptionValue<Name>>(name, single(name), OPTION_VALUES[name])
  const preview = choice('preview')
  const timeZone = single('timeZone')

  return {
    dryRun: isSet('dryRun', single('dryRun')) || preview !== undefined,
    skipRefused: isSet('skipRefused', single('skipRefused')),
    preview,
    dateOrder: choice('dateOrder'),
    firstYear: numberUpTo(9900, 'firstYear', single('firstYear')),
    decimal: choice('decimal'),
    delimiter: choice('delimiter'),
    noValue: parameters.getAll('noValue').filter(Boolean),
    percent: choice('percent'),
    timeZone: timeZone && TimeZone.named(timeZone).name,
    repeatedTime: choice('repeatedTime'),
    damaged: choice('damaged'),
    encoding: single('encoding'),
    headerLine: numberUpTo(1000, 'headerLine', single('headerLine')),
    ignore: parameters.getAll('ignore').filter(Boolean),
    map: parameters.getAll('map').filter(Boolean).map(mappingIn),
    matchBy: single('matchBy'),
  }
}

function oneOf<Value extends string>(
  name: string,
  value: string | undefined,
  choices: readonly Value[]
): Value | undefined {
  if (value === undefined || choices.includes(value as Value)) return value as Value | undefined
  throw new E_INVALID_QUERY(`${name} must be ${choices.join(' or ')}, not ${quoted(value)}`)
}

/** Reads a parameter that is `true`, `false` or absent. */
export function isSet(name: string, value: string | undefined): boolean {
  return oneOf(name, value, ['true', 'false']) === 'true'
}

function numberUpTo(max: number, name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text)
  throw new E_INVALID_QUERY(`${name} must be a whole number from 1 to ${max}, not ${quoted(text)}`)
}

/** A header may hold a colon, and a field's name cannot. */
function mappingIn(text: string): ColumnMapping {
  const colon = text.lastIndexOf(':')
  if (colon < 1) throw new E_INVALID_QUERY(`Write map as Header:field, not as ${quoted(text)}`)
  return { header: text.slice(0, colon).trim(), target: text.slice(colon + 1).trim() }
}
