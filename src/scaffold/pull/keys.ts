import { RawCode } from '../codegen/code.js'
import type { FieldPlan } from '../codegen/model.js'
import { fieldTypeOf } from '../schema/fields.js'
import { type DbColumn, type DbTable, isUnique } from '../schema/table.js'
import { nameSkipReason } from './omissions.js'

const PLAIN_VARIANTS = ['integer', 'unsignedint', 'bigint', 'string']
const KEY_VARIANTS = [...PLAIN_VARIANTS, 'date', 'dateTime', 'decimal', 'boolean', 'binary']

const variantOf = (column: DbColumn) => fieldTypeOf(column).variant

/**
 * The columns that name a record in a URL: the primary key or else unique columns, with one column
 * before several, and without a secret. The key of an earlier pull stays while it is unique, even if
 * it looks like a secret, since the app's URLs hold it.
 */
export function keyOf(
  table: DbTable,
  secrets: ReadonlySet<DbColumn>,
  earlier: string[] = []
): DbColumn[] {
  if (table.isView) return []

  const { columns, primaryKey, uniqueKeys } = table
  const kept = isUnique(table, ...earlier) ? earlier : []
  const usable = columns.filter(
    (column) =>
      KEY_VARIANTS.includes(variantOf(column)) &&
      !column.nullable &&
      (!secrets.has(column) || kept.includes(column.name)) &&
      !nameSkipReason(column.name)
  )
  const candidates = [
    kept,
    ...(primaryKey.length === 1 ? [primaryKey] : []),
    ...usable.filter(({ name }) => isUnique(table, name)).map(({ name }) => [name]),
    primaryKey,
    ...uniqueKeys,
  ].map((names) => names.map((name) => usable.find((column) => column.name === name)))

  return candidates.find((key): key is DbColumn[] => key.length > 0 && key.every(Boolean)) ?? []
}

/** Whether it is on the search path and has one integer or text as its key. Such tables are named first. */
export function isPlain(table: DbTable, key: DbColumn[]): boolean {
  return !table.schema && key.length === 1 && PLAIN_VARIANTS.includes(variantOf(key[0]))
}

/** The keys that are bytes, such as a UUID in `binary(16)`. */
export const byteKeysAmong = (keys: DbColumn[]): DbColumn[] =>
  keys.filter((column) => variantOf(column) === 'binary')

/** A URL cannot hold bytes, so the model shows such a key, and each reference to it, in hexadecimal. */
export function inHexadecimal<Field extends Pick<FieldPlan, 'variant' | 'options'>>(
  field: Field
): Field {
  const { maxLength, ...options } = field.options
  const size = maxLength === 16 ? '{16}' : '+'
  // MySQL cannot return a key that a default has made, so the model makes it.
  const isGenerated =
    options.isPrimary === true && options.default !== undefined && maxLength === 16
  return {
    ...field,
    ...(isGenerated && { comment: undefined }),
    variant: 'string',
    options: {
      ...options,
      ...(isGenerated && { default: new RawCode(`() => crypto.randomUUID().replaceAll('-', '')`) }),
      pattern: new RawCode(`/^([0-9a-f]{2})${size}$/`),
      prepare: new RawCode(`(hex) => hex && Buffer.from(hex, 'hex')`),
      consume: new RawCode(`(bytes) => bytes && bytes.toString('hex')`),
    },
  }
}
