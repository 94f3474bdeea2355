import { type DeclaredColumn, resolveTypes } from './postgres_types.js'
import { type DbTable, type ForeignKey, type RunQuery, stringLiteralsIn } from './table.js'

interface Check {
  columns: string[]
  definition: string
}

interface PostgresTable extends Omit<DbTable, 'primaryKey' | 'uniqueKeys'> {
  indexes: { columns: string[]; isPrimary: boolean }[]
  columns: DeclaredColumn[]
  checks: Check[]
}

const namesOf = (table: string, numbers: string) => `
  array(select attname from unnest(${numbers}) with ordinality as part(number, place)
    left join pg_attribute on attrelid = ${table} and attnum = number order by place)`

/** The names whose test of a privilege fails. */
function denied(tests: Record<string, string>): string {
  const names = Object.entries(tests).map(
    ([name, test]) => `case when not ${test} then '${name}' end`
  )
  return `array_remove(array[${names.join(', ')}], null) as denied`
}

const COLUMN_DENIALS = denied({
  read: `has_column_privilege(attrelid, attnum, 'select')`,
  create: `has_column_privilege(attrelid, attnum, 'insert')`,
  update: `has_column_privilege(attrelid, attnum, 'update')`,
})

const TABLE_DENIALS = denied({
  create: `has_any_column_privilege(relation.oid, 'insert')`,
  update: `has_any_column_privilege(relation.oid, 'update')`,
  // A delete locks its row first, which PostgreSQL allows only to a role that may update.
  delete: `(has_table_privilege(relation.oid, 'delete') and has_any_column_privilege(relation.oid, 'update'))`,
})

const COLUMNS = `
  select attname as name,
    format_type(atttypid, atttypmod) as type, atttypid::text as "typeId", not attnotnull as nullable,
    pg_get_expr(adbin, adrelid) as default,
    case when attgenerated != '' then 'computed'
      when attidentity != '' or pg_get_expr(adbin, adrelid) like 'nextval(%' then 'autoIncrement'
      end as "generated",
    col_description(attrelid, attnum) as comment, ${COLUMN_DENIALS}
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid = relation.oid and attnum > 0 and not attisdropped order by attnum`

const INDEXES = `
  select indisprimary as "isPrimary",
    ${namesOf('indrelid', '(indkey::int2[])[0:indnkeyatts - 1]')} as columns
  from pg_index where indrelid = relation.oid and indisunique and indpred is null`

/** Partitions from before PostgreSQL 10 inherit from their table, and add no column or key to it. */
const isPartition = (table: string) => `(${table}.relispartition or
  exists (select from pg_inherits where inhrelid = ${table}.oid)
  and not exists (select from pg_attribute where attrelid = ${table}.oid and attnum > 0 and attislocal)
  and not exists (select from pg_index where indrelid = ${table}.oid and indisunique))`

const PARTITIONS = `array(select inhrelid from pg_inherits join pg_class as part on part.oid = inhrelid
  where inhparent = relation.oid and ${isPartition('part')})`

const FOREIGN_KEYS = `
  select ${namesOf('conrelid', 'conkey')} as columns,
    ${namesOf('confrelid', 'confkey')} as references,
    (select case when pg_table_is_visible(confrelid) then '' else nspname || '.' end || relname
      from pg_class join pg_namespace on pg_namespace.oid = relnamespace
      where pg_class.oid = confrelid) as table,
    case confdeltype when 'c' then 'cascade' when 'n' then 'set null' when 'd' then 'set default'
      when 'r' then 'restrict' else 'no action' end as "onDelete",
    conrelid != relation.oid as "isOfPartition"
  from pg_constraint where conrelid = any(relation.oid || ${PARTITIONS})
    and contype = 'f' and conparentid = 0 order by conrelid != relation.oid`

const CHECKS = `
  select ${namesOf('conrelid', 'conkey')} as columns, pg_get_constraintdef(oid) as definition
  from pg_constraint where conrelid = relation.oid and contype = 'c'`

const listOf = (query: string) =>
  `(select coalesce(json_strip_nulls(json_agg(item)), '[]') from (${query}) as item)`

const TABLES = `
  select relname as name, obj_description(relation.oid, 'pg_class') as comment,
    relkind in ('v', 'm') as "isView", ${TABLE_DENIALS},
    case when relkind in ('v', 'm')
      then json_build_object('sql', pg_get_viewdef(relation.oid), 'syntax', 'postgres') end as definition,
    case when not pg_table_is_visible(relation.oid) then nspname end as schema,
    ${listOf(COLUMNS)} as columns, ${listOf(INDEXES)} as indexes,
    ${listOf(FOREIGN_KEYS)} as "foreignKeys", ${listOf(CHECKS)} as checks
  from pg_class as relation join pg_namespace on pg_namespace.oid = relnamespace
  where relkind in ('r', 'p', 'f', 'v', 'm') and not ${isPartition('relation')}
    and nspname !~ '^(pg_|information_schema$)'`

/** How PostgreSQL prints `check (status in ('open', 'done'))`, which is also Knex's enum. */
const ENUM_CHECK =
  /^CHECK \(+[\w" ]+(?:\)::text)? = ANY \(+ARRAY\[((?:'(?:[^']|'')*'::[\w ]+,? ?)+)\][\w:[\])]+$/

export async function readPostgres(select: RunQuery): Promise<DbTable[]> {
  const tables = await select<PostgresTable>(TABLES)
  await resolveTypes(
    select,
    tables.flatMap(({ columns }) => columns)
  )

  const [{ mode }] = await select<{ mode: string }>(
    `select current_setting('transaction_read_only') as mode`
  )
  const readOnlyReason = mode === 'on' ? 'the connection is read-only' : undefined
  return tables.map((entry) => ({ ...toTable(entry), readOnlyReason }))
}

/** The names of the database's own schemas. */
export async function postgresSchemas(select: RunQuery): Promise<string[]> {
  const rows = await select<{ name: string }>(`select nspname as name from pg_namespace
    where nspname !~ '^(pg_|information_schema$)' order by 1`)
  return rows.map(({ name }) => name)
}

function toTable({ indexes, checks, foreignKeys, ...table }: PostgresTable): DbTable {
  for (const check of checks) {
    const enumCheck = ENUM_CHECK.exec(check.definition)
    const column = table.columns.find((one) => one.name === check.columns[0])
    if (enumCheck && column) column.values = stringLiteralsIn(enumCheck[1])
  }

  const isRepeat = (key: ForeignKey, index: number) =>
    key.isOfPartition &&
    foreignKeys.findIndex(({ columns }) => String(columns) === String(key.columns)) < index

  return {
    ...table,
    schema: table.schema ?? undefined,
    comment: table.comment ?? undefined,
    definition: table.definition ?? undefined,
    primaryKey: indexes.find(({ isPrimary }) => isPrimary)?.columns ?? [],
    uniqueKeys: indexes.map((index) => index.columns),
    foreignKeys: foreignKeys.filter((key, index) => !isRepeat(key, index)),
  }
}
