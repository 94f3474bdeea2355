import { E_INVALID_QUERY } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { or, type Sql } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { E_INVALID_FILTER } from '../errors.js'
import { checkLimit } from '../input_checks.js'
import { FieldValues } from '../query/field_values.js'
import type { Table } from '../query/tables.js'
import { TimeZone } from '../query/time_zone.js'
import { FilterCompiler } from './compiler.js'
import type { FilterOptions, WhereValue } from './options.js'
import { parseFilter } from './parser.js'
import type { ErrorFactory, Term } from './scanner.js'

const badFilter = (problem: string, position: number) => new E_INVALID_FILTER(problem, position)
const badWhere = (problem: string) => new E_INVALID_QUERY(`Invalid where: ${problem}`)
const tooManyValues = (max: number) => t('queries.filterValues', { max })

function termOf(field: string, value: WhereValue | undefined): Term {
  // Ignoring this condition would silently match every row.
  if (value == null) throw badWhere(`${field} is undefined`)
  return { text: String(value), position: 0, time: typeof value === 'object' ? value : undefined }
}

async function compileWhere(
  compiler: FilterCompiler,
  field: string,
  values: WhereValue[]
): Promise<Sql> {
  const name = { text: field, position: 0 }
  const terms = values.filter((value) => value !== null).map((value) => termOf(field, value))
  const equals = await compiler.equalsAny(name, terms)
  if (terms.length === values.length) return equals

  const isMissing = await compiler.compile({ type: 'not', child: { type: 'exists', name } })
  return terms.length > 0 ? or([equals, isMissing]) : isMissing
}

/** @param toError For conditions that are not the caller's own. */
export async function conditionsFor(
  caller: Caller,
  table: Table,
  { filter, where = {}, timeZone }: FilterOptions,
  toError?: ErrorFactory
): Promise<Sql[]> {
  // A controller may pass on `request.input()`, which can be an array or an object.
  if (typeof (filter ?? '') !== 'string') throw new E_INVALID_QUERY('filter must be one string')

  const context = { caller, zone: TimeZone.named(timeZone), values: fieldValues(caller) }
  const conditions = []
  const parsed = parseFilter(filter ?? '', table.model)
  if (parsed) {
    const condition = await new FilterCompiler(context, table, toError ?? badFilter).compile(parsed)
    checkLimit('filterValues', condition.bindings.length, tooManyValues)
    conditions.push(condition)
  }

  for (const [field, values] of Object.entries(where)) {
    const compiler = new FilterCompiler(context, table, toError ?? badWhere)
    conditions.push(await compileWhere(compiler, field, [values].flat()))
  }
  return conditions
}

export const fieldValues = (caller: Caller): FieldValues => new FieldValues(caller, conditionsFor)
