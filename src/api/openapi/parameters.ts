import { settings } from '../../config/index.js'
import { PERIODS } from '../../lucid/index.js'
import type { JsonSchema, ModelDescription, Relation } from '../../resources/internal.js'
import { canMatchBy } from '../csv/matcher.js'
import { OPTION_VALUES } from '../csv/options.js'
import type { CatalogEntry } from './catalog.js'
import { arrayOf, keySchema, TEXT } from './schemas.js'

const parameterIn =
  (location: 'query' | 'header') =>
  (name: string, description: string, schema: JsonSchema = TEXT) => ({
    name,
    in: location,
    description,
    schema,
  })

const query = parameterIn('query')
const header = parameterIn('header')

const listed = (names: string[]) => names.map((name) => `\`${name}\``).join(', ') || 'none'

const fieldsThatAre = (usable: 'comparable' | 'groupable', entry: CatalogEntry) =>
  entry.fields('queryable').flatMap((field) => (field[usable] ? [field.name] : []))

export function id({ model }: CatalogEntry): object {
  return {
    name: 'id',
    in: 'path',
    required: true,
    description: keyHint(model),
    schema: keySchema(model),
  }
}

function keyHint({ key, primaryKey }: ModelDescription): string | undefined {
  if (primaryKey.isComposite)
    return `${listed(primaryKey.names)}: each percent-encoded, and joined by commas.`
  return key.kind === 'string' && key.type.format !== 'uuid'
    ? 'Put `_key~` before a key that is empty, `.`, `..` or the name of a route, such as `_export`.'
    : undefined
}

const pathsInObjects = (entry: CatalogEntry) =>
  entry.fields('queryable').flatMap(({ name, hasPaths }) => (hasPaths ? [`${name}.*`] : []))

const filterText = () => ({ ...TEXT, maxLength: settings().limits.filterLength })

export function filter(entry: CatalogEntry): object {
  const { queryable, queryableRelations } = entry.may
  const paths = [...pathsInObjects(entry), ...queryableRelations.map((name) => `${name}.*`)]
  const related =
    queryableRelations.length > 0
      ? ' In `relation:(a:one AND b:>5)`, one related record meets both.'
      : ''
  return query(
    'filter',
    `Lucene-style, such as \`a:one AND b:[1 TO 5]\`. Fields: ${listed([...queryable, ...paths])}.${related}`,
    filterText()
  )
}

export const TIME_ZONE = query(
  'timeZone',
  'The zone in which days begin and end, such as `Asia/Tokyo`. The default is UTC.'
)

// Lists are described as text. A client would send an array as a repeated parameter, which is refused.

export function sort(entry: CatalogEntry): object {
  return query(
    'sort',
    `Comma-separated, with a minus to sort downwards: ${listed([...fieldsThatAre('comparable', entry), ...pathsInObjects(entry)])}.`
  )
}

export function fields({ may }: CatalogEntry): object {
  return query('fields', `The only fields to return, comma-separated: ${listed(may.readable)}.`)
}

function shape(entry: CatalogEntry): object[] {
  const { relations } = entry.may
  const include = `Relations to return too, comma-separated, with dots to go further: ${listed(relations)}.`
  if (relations.length === 0) return [fields(entry)]
  return [
    fields(entry),
    query('include', include),
    ...entry.relations('relations').flatMap(includeOptions),
  ]
}

/** For one record, a zone matters only to the filters of its includes. */
export const recordShape = (entry: CatalogEntry): object[] =>
  entry.may.relations.length > 0 ? [...shape(entry), TIME_ZONE] : shape(entry)

function includeOptions({ name, many }: Relation): object[] {
  if (!many) {
    const effect = `With \`include=${name}\`, a filter. If that record does not match, it is null.`
    return [query(`${name}.filter`, effect, filterText())]
  }
  const count = { type: 'integer', minimum: 1, maximum: settings().limits.includedRows }
  return [
    query(`${name}.filter`, `With \`include=${name}\`, a filter for those records.`, filterText()),
    query(`${name}.sort`, `With \`include=${name}\`, their order.`),
    query(`${name}.limit`, `With \`include=${name}\`, how many each record gets.`, count),
  ]
}

export function paging(): object[] {
  const { perPage, maxPerPage } = settings().limits
  const fromOne = { type: 'integer', minimum: 1 }
  return [
    query('page', 'The number of the page, from 1.', fromOne),
    query('perPage', 'Records on a page.', { ...fromOne, maximum: maxPerPage, default: perPage }),
  ]
}

export function listing(entry: CatalogEntry): object[] {
  const cursor = 'Pages by keyset instead of by `page`: empty to start, then each `nextCursor`.'
  return [
    filter(entry),
    TIME_ZONE,
    sort(entry),
    ...shape(entry),
    ...paging(),
    { ...query('cursor', cursor), allowEmptyValue: true },
  ]
}

export function aggregation(entry: CatalogEntry): object[] {
  return [
    filter(entry),
    TIME_ZONE,
    query(
      'groupBy',
      `Comma-separated: ${listed(fieldsThatAre('groupable', entry))}. A date may be followed by ${listed(PERIODS.map((period) => `:${period}`))}, and its group is then the first day. Without any, all make one group.`
    ),
    query(
      'select',
      'Comma-separated: `count`, the default, and `sum:`, `avg:`, `min:` or `max:` with a field.'
    ),
    query(
      'sort',
      'Comma-separated names from `groupBy` and `select`, with a minus to sort downwards.'
    ),
    query('limit', 'How many groups to return.', { type: 'integer', minimum: 1 }),
  ]
}

const choice = (name: keyof typeof OPTION_VALUES, description: string) =>
  query(name, description, { ...TEXT, enum: OPTION_VALUES[name] })

const flag = (name: string, description: string) => query(name, description, { type: 'boolean' })

export const EXPORT_LABELS = flag(
  'labels',
  'Writes titles for fields, choices and booleans, and labels for related records. It imports again.'
)

export const importing = (entry: CatalogEntry): object[] => [
  flag('dryRun', 'Gives the outcome, and writes nothing.'),
  choice(
    'preview',
    'Writes nothing, and gives the changes, or the refused rows as CSV with their reasons.'
  ),
  flag('skipRefused', 'Imports the other rows if some are refused.'),
  query(
    'map',
    '`Header:field`, or `#3:field` for the third column. A belongs-to takes labels, `relation.field` takes that field of the related record, and nothing after the colon leaves the column out.',
    arrayOf(TEXT)
  ),
  query(
    'matchBy',
    `Finds each row's record by these comma-separated fields, in place of its key: ${listed(entry.fields('queryable').flatMap((field) => (canMatchBy(field, entry.may) ? field.name : [])))}.`
  ),
  query('headerLine', 'The line of the header, if it is not recognised.', {
    type: 'integer',
    minimum: 1,
    maximum: 1000,
  }),
  query(
    'timeZone',
    "The zone of times that have no offset, such as `Asia/Tokyo`. The default is the viewer's."
  ),
  choice('repeatedTime', 'Which instant is meant by a time that a change of the clocks repeats.'),
  query(
    'firstYear',
    'The first of the hundred years that a year of two digits can mean, such as 1950.',
    { type: 'integer', minimum: 1, maximum: 9900 }
  ),
  query(
    'noValue',
    'Texts besides `N/A`, `NULL` and `-` that mean no value, outside text columns.',
    arrayOf(TEXT)
  ),
  choice('percent', 'Whether `15%` is 15 or 0.15.'),
  choice(
    'damaged',
    'What to do with a cell that a spreadsheet has damaged, such as `7` for a stored `007`: refuse it, keep the stored value, or write it.'
  ),
  choice('dateOrder', 'Whether `03/04/2026` begins with the day or the month.'),
  choice('decimal', 'The mark before the fraction of a number.'),
  choice('delimiter', 'What separates the cells, if it is not recognised.'),
  query('encoding', 'Such as `windows-1251`, if it is not UTF-8, UTF-16 or Windows-1252.'),
  query(
    'ignore',
    'The headers of columns to leave out, or `*` for all unknown ones.',
    arrayOf(TEXT)
  ),
]

export const READ_CONDITIONS = [
  header('If-Match', 'An `ETag`. If it is not current, 412.'),
  header('If-None-Match', 'An `ETag`, or `*`. If it is still current, 304.'),
]

export const WRITE_CONDITIONS = [
  header(
    'If-Match',
    'An `ETag`. If the record has changed since, 412. One that was given with `include` also guards the setting of those relations.'
  ),
  header('If-None-Match', 'An `ETag`, or `*` for any. If the record has it, 412.'),
]

export const IDEMPOTENCY_KEY = header(
  'Idempotency-Key',
  'A value of your choice. A retry with the same one gets the first answer, and writes nothing.',
  { ...TEXT, minLength: 1, maxLength: 255 }
)

export const EVENT_PARAMETERS = [
  query('snapshot', 'Begins with a `reset`, and follows each with a `created` for every record.', {
    type: 'boolean',
  }),
  header('Last-Event-ID', 'Resumes after this event.'),
]
