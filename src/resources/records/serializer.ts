import type { LucidRow } from '@adonisjs/lucid/types/model'
import type { Row } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { fileRecord } from '../files/file_record.js'
import { KINDS } from '../kinds/data_types.js'
import type { ModelDescription } from '../model_description.js'
import type { Table } from '../query/tables.js'
import { type ReadableField, readableFields, type Shape } from './shape.js'
import type { PlainRecord } from './types.js'

type RowSerializer = (row: Row) => PlainRecord

/** Callers choose the fields, so the cache needs a limit. */
const MAX_SERIALIZERS_PER_MODEL = 100

const serializers = new WeakMap<ModelDescription, Map<string, RowSerializer>>()

/** Converts a row directly to a record. Only for fields that need no model instance. */
export function serializerFor({ table: { model }, fields: readable }: Shape): RowSerializer {
  const fields = readable.map(({ field }) => field)
  const cache = serializers.get(model) ?? new Map<string, RowSerializer>()
  serializers.set(model, cache)

  const names = fields.map(({ name }) => name).join()
  if (!cache.has(names)) {
    if (cache.size === MAX_SERIALIZERS_PER_MODEL) cache.clear()
    cache.set(names, compile(model, fields))
  }
  return cache.get(names)!
}

/**
 * Writes the record as one object literal, which is several times quicker than a loop over the
 * fields. Only declared names go into the source, and those as string literals.
 */
function compile({ primaryKey }: ModelDescription, fields: Field[]): RowSerializer {
  const members = fields.map(({ name, column }, index) => {
    const value = `row[${JSON.stringify(column)}]`
    return `${JSON.stringify(name)}: ${value} == null ? null : toJson${index}(${value}, type${index}, row)`
  })
  const parameters = fields.flatMap((_, index) => [`toJson${index}`, `type${index}`])
  const factory = new Function(...parameters, `return (row) => ({ ${members.join(', ')} })`)
  const converterOf = (field: Field) =>
    field.kind === 'file'
      ? (value: unknown, _type: unknown, row: Row) => fileRecord(field, value, primaryKey.idOf(row))
      : KINDS[field.kind].fromStored
        ? (_value: unknown, _type: unknown, row: Row) => field.fromRow(row)
        : KINDS[field.kind].toJson
  return factory(...fields.flatMap((field) => [converterOf(field), field.type]))
}

export async function serializeInstance(
  fields: ReadableField[],
  instance: LucidRow
): Promise<PlainRecord> {
  const record: PlainRecord = {}
  for (const { field, verdict } of fields) {
    if (verdict === true || (await holdsFor(verdict, instance)))
      record[field.name] = field.readFrom(instance)
  }
  return record
}

/** The stored values that the caller can see on this row. Empty if they may not do the operation. */
export async function visibleState(
  caller: Caller,
  table: Table,
  instance: LucidRow,
  operation: 'read' | 'list' = 'read'
): Promise<PlainRecord> {
  if (!(await caller.access(table.model).operation(operation))) return {}
  const fields = await readableFields(caller, table)
  const stored = fields.filter(({ field }) => !field.computed)
  return serializeInstance(stored, instance)
}
