import { type DeclaredColumn, resolveTypes } from './postgres_types.js'
import { type DbTable, IS_VIEW, type RunQuery, stringLiteralsIn } from './table.js'

interface Constraint {
  columns: string[]
  table: string
  references: string[]
  definition: string
}

interface PostgresTable {
  name: string
  comment?: string
  isView: boolean
  columns: DeclaredColumn[]
  indexes: { columns: string[]; isPrimary: boolean }[]
  foreignKeys: Constraint[]
  checks: Constraint[]
}

const namesOf = (table: string, numbers: string) => `
  array(select attname from unnest(${numbers}) with ordinality as part(number, place)
    left join pg_attribute on attrelid = ${table} and attnum = number order by place)`

const COLUMNS = `
  select attname as name,
    format_type(atttypid, atttypmod) as type, atttypid::text as "typeId", not attnotnull as nullable,
    pg_get_expr(adbin, adrelid) as default,
    case when attgenerated != '' then 'computed'
      when attidentity != '' or pg_get_expr(adbin, adrelid) like 'nextval(%' then 'autoIncrement'
      end as "generated",
    col_description(attrelid, attnum) as comment
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid = relation.oid and attnum > 0 and not attisdropped order by attnum`

const INDEXES = `
  select indisprimary as "isPrimary",
    ${namesOf('indrelid', '(indkey::int2[])[0:indnkeyatts - 1]')} as columns
  from pg_index where indrelid = relation.oid and indisunique and indpred is null`

// A table that is not on the search path keeps its schema in its name, and so matches no model.
const constraints = (type: string) => `
  select ${namesOf('conrelid', 'conkey')} as columns,
    ${namesOf('confrelid', 'confkey')} as references,
    case when pg_table_is_visible(confrelid) then (select relname from pg_class where oid = confrelid)
      else confrelid::regclass::text end as table,
    pg_get_constraintdef(oid) as definition
  from pg_constraint where conrelid = relation.oid and contype = '${type}' and conparentid = 0`

const listOf = (query: string) =>
  `(select coalesce(json_strip_nulls(json_agg(item)), '[]') from (${query}) as item)`

const TABLES = `
  select relname as name, obj_description(relation.oid, 'pg_class') as comment,
    relkind in ('v', 'm') as "isView", pg_table_is_visible(relation.oid) as "isVisible", nspname as schema,
    ${listOf(COLUMNS)} as columns, ${listOf(INDEXES)} as indexes,
    ${listOf(constraints('f'))} as "foreignKeys", ${listOf(constraints('c'))} as checks
  from pg_class as relation join pg_namespace on pg_namespace.oid = relnamespace
  where relkind in ('r', 'p', 'f', 'v', 'm') and not relispartition
    and nspname !~ '^(pg_|information_schema$)'`

/** How PostgreSQL prints `check (status in ('open', 'done'))`, which is also Knex's enum. */
const ENUM_CHECK =
  /^CHECK \(+[\w" ]+(?:\)::text)? = ANY \(+ARRAY\[((?:'(?:[^']|'')*'::[\w ]+,? ?)+)\][\w:[\])]+$/

export async function readPostgres(select: RunQuery): Promise<DbTable[]> {
  const tables = await select<PostgresTable & { isVisible: boolean; schema: string }>(TABLES)
  await resolveTypes(
    select,
    tables.flatMap(({ columns }) => columns)
  )

  return tables.map(({ isVisible, schema, ...entry }) => {
    if (isVisible) return toTable(entry)
    const skipReason = "its schema is not in the connection's searchPath"
    return { ...toTable(entry), name: `${schema}.${entry.name}`, skipReason }
  })
}

function toTable({
  name,
  comment,
  isView,
  columns,
  indexes,
  foreignKeys,
  checks,
}: PostgresTable): DbTable {
  for (const check of checks) {
    const enumCheck = ENUM_CHECK.exec(check.definition)
    const column = columns.find((one) => one.name === check.columns[0])
    if (enumCheck && column) column.values = stringLiteralsIn(enumCheck[1])
  }

  return {
    name,
    skipReason: isView ? IS_VIEW : undefined,
    comment: comment ?? undefined,
    columns,
    primaryKey: indexes.find(({ isPrimary }) => isPrimary)?.columns ?? [],
    uniqueKeys: indexes.map((index) => index.columns),
    foreignKeys,
  }
}
