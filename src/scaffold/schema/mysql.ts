import {
  type DbColumn,
  type DbTable,
  type RunQuery,
  stringLiteralsIn,
  type Write,
} from './table.js'

interface MysqlColumn {
  table: string
  name: string
  type: string
  nullable: 'YES' | 'NO'
  defaultValue: string | null
  extra: string
  comment: string
  privileges: string
}

interface KeyPart {
  table: string
  name: string
  part: string
}

interface ForeignKeyPart extends KeyPart {
  target: string
  targetPart: string
}

interface DeleteRule {
  table: string
  name: string
  rule: string
}

// MySQL returns upper-case column names unless each column has an alias.
const TABLES = `
  select table_name as name, table_type as type, table_comment as comment
  from information_schema.tables where table_schema = database() and table_type != 'SEQUENCE'`

const VIEWS = `
  select table_name as \`table\`, view_definition as \`sql\`
  from information_schema.views where table_schema = database()`

const COLUMNS = `
  select table_name as \`table\`, column_name as name, column_type as type, is_nullable as nullable,
    column_default as defaultValue, extra as extra, column_comment as comment, privileges as privileges
  from information_schema.columns where table_schema = database() order by ordinal_position`

const UNIQUE_KEYS = `
  select table_name as \`table\`, index_name as name, column_name as part
  from information_schema.statistics where table_schema = database() and non_unique = 0
  order by seq_in_index`

const FOREIGN_KEYS = `
  select table_name as \`table\`, constraint_name as name, column_name as part,
    if(referenced_table_schema = database(), referenced_table_name,
      concat(referenced_table_schema, '.', referenced_table_name)) as target,
    referenced_column_name as targetPart
  from information_schema.key_column_usage
  where table_schema = database() and referenced_table_name is not null order by ordinal_position`

const DELETE_RULES = `
  select table_name as \`table\`, constraint_name as name, lower(delete_rule) as rule
  from information_schema.referential_constraints where constraint_schema = database()`

const IS_OWN_GRANT = `grantee = concat('''', replace(current_user(), '@', '''@'''), '''')
  and privilege_type in ('UPDATE', 'DELETE')`

/** A grant for no table is for all. Those that come through a role are not listed. */
const GRANTS = `
  select null as \`table\`, privilege_type as privilege
    from information_schema.user_privileges where ${IS_OWN_GRANT}
  union select null, privilege_type
    from information_schema.schema_privileges where ${IS_OWN_GRANT} and database() like table_schema
  union select table_name, privilege_type
    from information_schema.table_privileges where ${IS_OWN_GRANT} and table_schema = database()
  union select table_name, privilege_type
    from information_schema.column_privileges where ${IS_OWN_GRANT} and table_schema = database()`

/** MariaDB's JSON is a `longtext` with a check, which is named after its column. */
const JSON_COLUMNS = `
  select table_name as \`table\`, constraint_name as name from information_schema.check_constraints
  where constraint_schema = database() and check_clause like 'json_valid(%'`

export async function readMysql(select: RunQuery): Promise<DbTable[]> {
  const [{ version }] = await select<{ version: string }>('select version() as version')
  const isMariaDb = version.includes('MariaDB')

  const tables = await select<{ name: string; type: string; comment: string }>(TABLES)
  const columns = await select<MysqlColumn>(COLUMNS)
  const jsonColumns = isMariaDb ? await select<{ table: string; name: string }>(JSON_COLUMNS) : []
  const grants = await select<{ table: string | null; privilege: string }>(GRANTS)

  const jsonColumnsOf = byTable(jsonColumns)
  for (const row of columns) {
    if (jsonColumnsOf(row.table).some(({ name }) => name === row.name)) row.type = 'json'
    if (!isMariaDb) row.defaultValue = asExpression(row)
  }

  const columnsOf = byTable(columns)
  const uniqueKeysOf = byTable(await select<KeyPart>(UNIQUE_KEYS))
  const foreignKeysOf = byTable(await select<ForeignKeyPart>(FOREIGN_KEYS))
  const rulesOf = byTable(await select<DeleteRule>(DELETE_RULES))
  const viewsOf = byTable(await select<{ table: string; sql: string }>(VIEWS))

  return tables.map(({ name, type, comment }) => {
    const own = columnsOf(name).map(toColumn)
    const granted = grants.filter(({ table }) => table === null || table === name)
    return {
      name,
      isView: type === 'VIEW',
      definition: viewsOf(name).map(({ sql }) => ({ sql, syntax: 'mysql' as const }))[0],
      // A view's comment is the word VIEW.
      comment: type === 'VIEW' ? undefined : comment || undefined,
      denied: deniedWrites(own, granted),
      columns: own,
      ...keysOf(uniqueKeysOf(name), foreignKeysOf(name), rulesOf(name)),
    }
  })
}

function byTable<Row extends { table: string }>(rows: Row[]): (table: string) => Row[] {
  const groups = Map.groupBy(rows, ({ table }) => table)
  return (table) => groups.get(table) ?? []
}

/** Columns list their privileges, but not `delete`. If no grant tells of that, it goes with `update`. */
function deniedWrites(columns: DbColumn[], granted: { privilege: string }[]): Write[] {
  const denied: Write[] = (['create', 'update'] as const).filter((write) =>
    columns.every((column) => column.denied!.includes(write))
  )
  const mayDelete =
    granted.length > 0
      ? granted.some(({ privilege }) => privilege === 'DELETE')
      : !denied.includes('update')
  return mayDelete ? denied : [...denied, 'delete']
}

/** MariaDB reports a default as SQL. MySQL reports a constant default unquoted, so quote it. */
function asExpression({ defaultValue, extra }: MysqlColumn): string | null {
  if (defaultValue === null || extra.includes('DEFAULT_GENERATED')) return defaultValue
  return `'${defaultValue.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`
}

const ESCAPES: Record<string, string | undefined> = { 'n': '\n', 'r': '\r', '0': '\0', "'": "''" }
const unescape = (sql: string) => sql.replace(/\\(.)/g, (_, sign: string) => ESCAPES[sign] ?? sign)

const PRIVILEGES = [
  ['read', 'select'],
  ['create', 'insert'],
  ['update', 'update'],
] as const

function toColumn(row: MysqlColumn): DbColumn {
  const { name, type, nullable, defaultValue, extra, comment } = row
  const isEnum = type.startsWith('enum(')
  const isComputed = /(VIRTUAL|STORED) GENERATED/.test(extra)
  const isAutoIncrement = extra.includes('auto_increment')

  return {
    name,
    type: isEnum ? 'enum' : type.toLowerCase(),
    nullable: nullable === 'YES',
    default: defaultValue === null ? undefined : unescape(defaultValue),
    generated: isComputed ? 'computed' : isAutoIncrement ? 'autoIncrement' : undefined,
    values: isEnum ? stringLiteralsIn(unescape(type)) : undefined,
    comment: comment || undefined,
    denied: PRIVILEGES.filter(([, word]) => !row.privileges.includes(word)).map(([use]) => use),
  }
}

function keysOf(
  unique: KeyPart[],
  foreign: ForeignKeyPart[],
  rules: DeleteRule[]
): Pick<DbTable, 'primaryKey' | 'uniqueKeys' | 'foreignKeys'> {
  const keysIn = <Part extends KeyPart>(parts: Part[]) => [
    ...Map.groupBy(parts, ({ name }) => name).values(),
  ]
  const columnsOf = (key: KeyPart[]) => key.map(({ part }) => part)

  return {
    primaryKey: columnsOf(unique.filter(({ name }) => name === 'PRIMARY')),
    uniqueKeys: keysIn(unique).map(columnsOf),
    foreignKeys: keysIn(foreign).map((key) => ({
      columns: columnsOf(key),
      table: key[0].target,
      references: key.map(({ targetPart }) => targetPart),
      onDelete: rules.find(({ name }) => name === key[0].name)?.rule,
    })),
  }
}
