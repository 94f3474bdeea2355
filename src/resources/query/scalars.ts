import { E_INVALID_QUERY } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { type Sql, sql } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { fieldValues } from '../filter/conditions.js'
import { quoted } from '../input_checks.js'
import { type Path, resolvePath } from './paths.js'
import type { Table } from './tables.js'
import { wrongName } from './wrong_name.js'

/** One value for each row, to sort, group or aggregate by. */
export interface Scalar {
  field: Field
  expression: Sql
  nullable: boolean
}

const unusable = (name: string, reason: string, parameter: string) =>
  new E_INVALID_QUERY(t('queries.unusableField', { name, reason, parameter }))

/** @param parameter The option that the name came from, for the error message. */
export async function resolveField(
  caller: Caller,
  root: Table,
  name: string,
  parameter: string
): Promise<Path & { field: Field }> {
  const path = await resolvePath(caller, root, name)
  if (!path?.field) {
    const error = new E_INVALID_QUERY(t('queries.unknownField', { name: quoted(name), parameter }))
    throw wrongName(error, root.model, name)
  }
  if (path.steps.some(({ relation }) => relation.many)) {
    throw unusable(quoted(name), 'has many values for a record', parameter)
  }
  return { ...path, field: path.field }
}

/** A value of the one row that a path leads to, for each row of the table that it starts from. */
export function follow({ steps }: Path, value: Sql): Sql {
  return steps.reduceRight(
    (inner, { parent, link, from, table: { key } }) =>
      sql`(select ${inner} from ${from} where ${link.equals(parent)} order by ${key.list} limit 1)`,
    value
  )
}

/** @param isUsable Whether the field's column will do for the option. */
export async function scalarOf(
  caller: Caller,
  path: Path & { field: Field },
  parameter: string,
  isUsable = (field: Field) => field.comparable
): Promise<Scalar> {
  const { steps, field, keys } = path
  const name = quoted(
    [...steps.map(({ relation }) => relation.name), field.name, ...keys].join('.')
  )
  if (keys.length > 0) throw unusable(name, 'is inside an object', parameter)
  if (!isUsable(field)) {
    const reason = field.storedForm ? 'is stored in another form' : 'holds values without an order'
    throw unusable(name, reason, parameter)
  }

  const expression = follow(path, await fieldValues(caller).inSql(path.table, field))
  return { field, expression, nullable: field.nullable || steps.length > 0 }
}

export async function resolveScalar(
  caller: Caller,
  root: Table,
  name: string,
  parameter: string,
  isUsable?: (field: Field) => boolean
): Promise<Scalar> {
  return scalarOf(caller, await resolveField(caller, root, name, parameter), parameter, isUsable)
}
