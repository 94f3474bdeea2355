import type { LucidRow } from '@adonisjs/lucid/types/model'
import type { Row } from '../../lucid/index.js'
import { dependsOnRow, holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { fileRecord } from '../files/file_record.js'
import { KINDS } from '../kinds/data_types.js'
import type { ModelDescription } from '../model_description.js'
import type { Table } from '../query/tables.js'
import { type ReadableField, readableFields, type Shape } from './shape.js'
import type { PlainRecord } from './types.js'

/** The instance is needed only for a field that runs the model's own code. */
type Serialize = (row: Row, instance?: LucidRow) => PlainRecord

/** Callers choose the fields, so the cache needs a limit. */
const MAX_SERIALIZERS_PER_MODEL = 100

const serializers = new WeakMap<ModelDescription, Map<string, Serialize>>()

/** Converts the rows of one shape directly to records. */
export class RowSerializer {
  /** Absent if a field's rule depends on the row. */
  readonly forEveryRow?: Serialize
  #shape: Shape
  #guarded: ReadableField[]
  #byVerdicts = new Map<string, Serialize>()

  constructor(shape: Shape) {
    this.#shape = shape
    this.#guarded = shape.fields.filter(({ verdict }) => dependsOnRow(verdict))
    if (this.#guarded.length === 0) this.forEveryRow = compiledFor(shape.table.model, shape.fields)
  }

  /** Has only the fields whose rules hold for this instance. */
  async for(instance: LucidRow): Promise<Serialize> {
    let verdicts = ''
    for (const { verdict } of this.#guarded)
      verdicts += (await holdsFor(verdict, instance)) ? '1' : '0'

    if (!this.#byVerdicts.has(verdicts)) {
      const { table, fields } = this.#shape
      const allowed = fields.filter((one) => verdicts[this.#guarded.indexOf(one)] !== '0')
      this.#byVerdicts.set(verdicts, compiledFor(table.model, allowed))
    }
    return this.#byVerdicts.get(verdicts)!
  }
}

function compiledFor(model: ModelDescription, readable: ReadableField[]): Serialize {
  const fields = readable.map(({ field }) => field)
  const cache = serializers.get(model) ?? new Map<string, Serialize>()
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
function compile({ primaryKey }: ModelDescription, fields: Field[]): Serialize {
  const members = fields.map(({ name, column, needsInstance }, index) => {
    if (needsInstance) return `${JSON.stringify(name)}: toJson${index}(instance)`
    const value = `row[${JSON.stringify(column)}]`
    return `${JSON.stringify(name)}: ${value} == null ? null : toJson${index}(${value}, type${index}, row)`
  })
  const parameters = fields.flatMap((_, index) => [`toJson${index}`, `type${index}`])
  const factory = new Function(
    ...parameters,
    `return (row, instance) => ({ ${members.join(', ')} })`
  )
  function converterOf(field: Field): unknown {
    if (field.needsInstance) return (instance: LucidRow) => field.readFrom(instance)
    if (field.kind === 'file')
      return (value: unknown, _type: unknown, row: Row) =>
        fileRecord(field, value, primaryKey.idOf(row))
    const { fromStored, toJson } = KINDS[field.kind]
    return fromStored ? (_value: unknown, _type: unknown, row: Row) => field.fromRow(row) : toJson
  }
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
