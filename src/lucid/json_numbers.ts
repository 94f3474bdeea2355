import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import { jsonPropertiesIn } from './exact_values.js'
import { columnsOf, modelOf, storedKey } from './keys/values.js'
import { select, tableName } from './queries.js'
import { dialectOf } from './sql/dialect_of.js'
import { Sql, sql } from './sql/fragment.js'
import { aliasOf, Tuple } from './sql/tuple.js'

/*
 * JavaScript rounds a long number in JSON, and reads `1.0` as `1`. So a change to one part of a value
 * would change numbers in its other parts, unless they are written back as they are stored.
 */

/** A row's prepared values, with the stored digits of each number that has stayed in its JSON. */
export async function withStoredNumbers(
  client: QueryClientContract,
  row: LucidRow,
  values: ModelObject
): Promise<ModelObject> {
  const Model = modelOf(row)
  const columns = columnsOf(Model, jsonPropertiesIn(Model)).filter(
    (column) => typeof values[column] === 'string' && /\d/.test(values[column])
  )
  if (columns.length === 0) return values

  const dialect = dialectOf(client)
  const isMysql = dialect.name === 'mysql'
  const text = new Sql(isMysql ? 'binary' : 'text')
  const texts = new Tuple(columns.map((one) => sql`cast(${dialect.quote(one)} as ${text})`))
  const key = storedKey(row)
  const [stored] = await select(
    client,
    sql`select ${texts.as('stored')} from ${tableName(Model.table, dialect)}
      where ${Tuple.of(dialect, Object.keys(key)).equals(Tuple.bound(Object.values(key)))}`
  )
  const kept = columns.map((column, index) => [
    column,
    keepNumbers(values[column], String(stored?.[aliasOf('stored', index)]), isMysql),
  ])
  return { ...values, ...Object.fromEntries(kept) }
}

/** @param quotesLongIntegers Whether the driver may have read an integer beyond 2⁵³ as a string. */
function keepNumbers(changed: string, stored: string, quotesLongIntegers: boolean): string {
  if (!isJson(changed) || !isJson(stored)) return changed

  const pathIds = new Map<string, number>()
  const sources = new Map<string, string[]>()
  for (const { path, text: source } of [...scalarsIn(stored, pathIds)].reverse()) {
    const isQuoted = quotesLongIntegers && /^-?\d+$/.test(source) && !Number.isSafeInteger(+source)
    for (const read of [JSON.parse(source), ...(isQuoted ? [source] : [])]) {
      const id = `${path} ${JSON.stringify(read)}`
      if (sources.has(id)) sources.get(id)!.push(source)
      else sources.set(id, [source])
    }
  }

  let [result, end] = ['', 0]
  for (const { path, index, text } of scalarsIn(changed, pathIds)) {
    result += changed.slice(end, index) + (sources.get(`${path} ${text}`)?.pop() ?? text)
    end = index + text.length
  }
  return result + changed.slice(end)
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

const TOKENS = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[-\d][-+.\deE]*|[{}]/g

/**
 * Each number and string, with the keys that lead to it. Indexes are left out, since items may move.
 *
 * @param pathIds Gives each path a number, so that a long key is not repeated for each item under it.
 */
function* scalarsIn(json: string, pathIds: Map<string, number>) {
  const paths = [0]
  for (const { 0: text, 1: key, 2: colon, index } of json.matchAll(TOKENS)) {
    if (text === '{') paths.push(0)
    else if (text === '}') paths.pop()
    else if (!colon) yield { path: paths.at(-1)!, index, text }
    else {
      const path = `${paths.at(-2)} ${JSON.parse(key)}`
      if (!pathIds.has(path)) pathIds.set(path, pathIds.size + 1)
      paths[paths.length - 1] = pathIds.get(path)!
    }
  }
}
