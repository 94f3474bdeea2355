import {
  and,
  arrayAsJson,
  arrayColumnsOf,
  type Dialect,
  type JsonPlace,
  Sql,
  sql,
  type Tuple,
} from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { checkDepth } from '../input_checks.js'
import type { Relation } from '../model_description.js'
import { hasPath } from './json_paths.js'
import type { LinkedTable, Table } from './tables.js'

interface PathStep extends LinkedTable {
  relation: Relation
  /** The columns of the previous table, which `link` must equal. */
  parent: Tuple
}

/** A resolved name, such as `project.owner.name`. */
export interface Path {
  steps: PathStep[]
  /** The table that the last step reaches. */
  table: Table
  /** Absent if the path ends at a relation. */
  field?: Field
  /** What follows the name of an object field, as in `settings.size.kg`. */
  keys: string[]
}

/** Returns `undefined` both for an unknown name and for one that the caller may not query. */
export async function resolvePath(
  caller: Caller,
  root: Table,
  name: string
): Promise<Path | undefined> {
  const parts = name.split('.')
  const unknown = () => void checkDepth(parts.length - 1, name)

  const steps: PathStep[] = []
  let table = root
  for (const [index, part] of parts.entries()) {
    const field = table.model.fields.get(part)
    if (field) {
      const keys = parts.slice(index + 1)
      const allowed = table.shows(field) && (await caller.access(table.model).query(field))
      const exists = allowed && (keys.length === 0 || hasPath(field, keys))
      return exists ? { steps, table, field, keys } : unknown()
    }

    const relation = table.model.relations.get(part)
    if (
      !relation ||
      !table.leadsTo(relation) ||
      !(await caller.access(table.model).queryThrough(relation))
    )
      return unknown()
    checkDepth(index + 1, name)
    const linked = await caller.tables.linked(relation)
    steps.push({ ...linked, relation, parent: table.columns(relation.ownColumns) })
    table = linked.table
  }
  return { steps, table, keys: [] }
}

/** The type of the items, if the path's field is kept in a native array. */
export async function nativeItemsOf({ client }: Caller, { table, field }: Path) {
  if (field!.kind === 'object') return undefined
  const arrays = await arrayColumnsOf(client, table.model.table)
  return arrays.get(field!.column)
}

/** Where a path leads in its field's JSON. */
export async function placeOf(caller: Caller, path: Path): Promise<JsonPlace> {
  const column = path.table.column(path.field!.column)
  const isNative = await nativeItemsOf(caller, path)
  return { column: isNative ? arrayAsJson(column) : column, keys: path.keys }
}

/** Whether a parent has a related row that meets the condition. */
class AnyRelated extends Sql {
  /** The opposite, in the only form that PostgreSQL plans as an anti-join. */
  readonly none: Sql

  constructor({ parent, link, from, isFirst }: PathStep, condition: Sql) {
    const rows = sql`from ${from} where (${isFirst ? and([condition, isFirst()]) : condition})`
    const { text, bindings } = sql`${parent} in (select ${link.list} ${rows})`
    super(text, bindings)
    this.none = sql`not exists (select 1 ${rows} and ${link.equals(parent)})`
  }
}

/** Whether any row that the path shows meets the condition. */
export function reaches({ steps }: Path, condition: Sql): Sql {
  return steps.reduceRight((inner, step) => new AnyRelated(step, inner), condition)
}

/** A plain `not` would drop the rows for which the condition is null. */
export function negate(condition: Sql, { name }: Dialect): Sql {
  return name === 'postgres' && condition instanceof AnyRelated
    ? condition.none
    : sql`((${condition}) is not true)`
}
