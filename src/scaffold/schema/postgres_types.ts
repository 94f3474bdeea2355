import type { DbColumn, RunQuery } from './table.js'

/** A type that PostgreSQL does not come with: a domain, an enum, a range, an extension's, or an array of one. */
interface CustomType {
  id: string
  name: string
  /** `typtype`: `d` for a domain, and `e` for an enum. */
  kind: string
  /** What a domain is based on. */
  baseId: string
  baseName: string | null
  /** The type of an array's items. */
  itemId: string | null
  isRequired: boolean
  fallback: string | null
  labels: string[] | null
}

const CUSTOM_TYPES = `
  select oid::text as id, typname::text as name, typtype::text as kind,
    typbasetype::text as "baseId", format_type(nullif(typbasetype, 0), typtypmod) as "baseName",
    case when typcategory = 'A' then typelem::text end as "itemId",
    typnotnull as "isRequired", pg_get_expr(typdefaultbin, 0) as fallback,
    (select array_agg(enumlabel::text order by enumsortorder) from pg_enum
      where enumtypid = pg_type.oid) as labels
  from pg_type where typnamespace != 'pg_catalog'::regnamespace`

/** A column whose type is still as it was declared. */
export type DeclaredColumn = DbColumn & { typeId: string }

/** Gives each column of a domain, an enum or an array of them the type that its values really have. */
export async function resolveTypes(select: RunQuery, columns: DeclaredColumn[]): Promise<void> {
  const rows = await select<CustomType>(CUSTOM_TYPES)
  const types = new Map(rows.map((type) => [type.id, type]))

  function resolve(column: DbColumn, typeId: string): DbColumn {
    const custom = types.get(typeId)
    if (!custom) return column
    if (custom.kind === 'e') return { ...column, type: 'enum', values: custom.labels ?? undefined }
    if (custom.name === 'citext') return { ...column, type: 'citext' }
    if (custom.kind === 'd') {
      const nullable = column.nullable && !custom.isRequired
      const fallback = column.default ?? custom.fallback ?? undefined
      const based = { ...column, type: custom.baseName!, nullable, default: fallback }
      const resolved = resolve(based, custom.baseId)
      // PostgreSQL has no operator that compares a domain of an enum with a value.
      return resolved.type === 'enum'
        ? { ...resolved, type: column.type, isCustom: true }
        : resolved
    }

    // The driver does not know the items' type either, and leaves them as text.
    const item = custom.itemId ? resolve(column, custom.itemId) : undefined
    return item && !item.isCustom && /^(enum|(ci)?text|character.*|uuid)(?<!\])$/.test(item.type)
      ? { ...column, type: `${item.type}[]`, values: item.values }
      : { ...column, isCustom: true }
  }

  for (const column of columns) Object.assign(column, resolve(column, column.typeId))
}
