import type { Database } from '@adonisjs/lucid/database'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { faultOf } from '../../lucid/index.js'
import { CommandError } from '../errors.js'
import { readSchema, refineTypes, schemaNames, withReadOnlyClient } from '../schema/read_schema.js'
import { type DbTable, fullNameOf } from '../schema/table.js'
import { nameSkipReason, Omissions } from './omissions.js'

const FRAMEWORK_TABLE =
  /^(adonis_schema(_versions)?|anemone_.*|auth_access_tokens|remember_me_tokens|rate_limits)$/

interface ReadOptions {
  /** The schemas to read besides those of the search path. */
  schemas: string[]
  /** The tables of earlier pulls, whose schemas need not be named again. */
  pulledBefore: string[]
}

/** A connection's tables. Those that cannot be models have a `skipReason`. */
export async function readTables(
  db: Database,
  connection: string,
  { schemas, pulledBefore }: ReadOptions
): Promise<{ tables: DbTable[]; omissions: Omissions }> {
  if (!db.manager.has(connection)) {
    const known = [...db.manager.connections.keys()].join(', ')
    throw new CommandError(`config/database.ts has no connection "${connection}". It has ${known}`)
  }

  return withReadOnlyClient(db, connection, async (client) => {
    const tables = await readSchema(client).catch((error) => {
      throw new CommandError(`Cannot read the connection "${connection}": ${causeOf(error)}`)
    })
    if (schemas.length > 0) checkSchemas(schemas, await schemaNames(client), connection)

    const omissions = new Omissions()
    const isWanted = (schema: string) =>
      schemas.includes(schema) || pulledBefore.some((name) => name.startsWith(`${schema}.`))

    for (const table of tables) {
      const { name, schema } = table
      if (FRAMEWORK_TABLE.test(name)) table.skipReason = 'it belongs to AdonisJS or Anemone'
      else if (schema && !isWanted(schema))
        table.skipReason = `its schema is not in the connection's searchPath. Add --schema=${/^\w+$/.test(schema) ? schema : `"${schema}"`}`
      else table.skipReason = unloadableReason(table) ?? (await tryToRead(client, table, omissions))
    }
    return { tables, omissions }
  })
}

function checkSchemas(wanted: string[], known: string[], connection: string): void {
  const unknown = wanted.find((name) => !known.includes(name))
  if (unknown === undefined) return
  const fix = known.length > 0 ? `It has ${known.join(', ')}` : '--schema is for PostgreSQL'
  throw new CommandError(`The connection "${connection}" has no schema "${unknown}". ${fix}`)
}

function unloadableReason({ name, schema = name, columns }: DbTable): string | undefined {
  // Lucid looks up every column of a row in a plain object, mapped or not.
  const inherited = columns.find((column) => column.name in Object.prototype)
  if (inherited) return `Lucid cannot load a row that has a column named ${inherited.name}`
  return nameSkipReason(name) ?? nameSkipReason(schema)
}

/** Leaves out the columns that the role may not read, and says why if none can be read. */
async function tryToRead(
  client: QueryClientContract,
  table: DbTable,
  omissions: Omissions
): Promise<string | undefined> {
  const { readable = [], denied = [] } = Object.groupBy(table.columns, (column) =>
    column.denied?.includes('read') ? 'denied' : 'readable'
  )
  if (readable.length === 0 && denied.length > 0) return "the connection's role may not read it"

  const failureOf = (columns: string[]) =>
    client
      .query()
      .from(fullNameOf(table))
      .select(columns)
      .limit(0)
      .then(
        () => undefined,
        (error: Error) => (faultOf(error) === 'unpopulated' ? undefined : error)
      )

  // MySQL does not list the columns that a role has no privilege on, so only trying tells of them.
  let failure = await failureOf(['*'])
  if (faultOf(failure) === 'denied') {
    Object.assign(table, { isPartial: true, columns: readable })
    failure = await failureOf(
      readable.map(({ name }) => name).filter((name) => !nameSkipReason(name))
    )
  }
  failure ??= await refineTypes(client, table).then(
    () => undefined,
    (error: Error) => error
  )
  if (faultOf(failure) === 'unavailable') throw new CommandError(causeOf(failure!))
  if (failure) return `it cannot be read: ${causeOf(failure)}`
  if (readable.every(({ name }) => nameSkipReason(name)))
    return 'it has no column that Lucid can read'

  for (const { name } of denied)
    omissions.add(`${fullNameOf(table)}.${name}`, "the connection's role may not read it")
  return undefined
}

/** Knex puts the query before the cause. */
const causeOf = (error: Error & { code?: string }) =>
  error.message.split(' - ').at(-1) || error.code
