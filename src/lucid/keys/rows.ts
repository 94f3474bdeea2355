import { errors } from '@adonisjs/lucid'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type {
  LucidModel,
  LucidRow,
  ModelAdapterOptions,
  ModelObject,
} from '@adonisjs/lucid/types/model'
import type { Row } from '../sql/dialect.js'
import { dialectOf } from '../sql/dialect_of.js'
import { inTransaction } from '../transactions.js'
import {
  byColumn,
  DECLARED_KEY,
  modelOf,
  noteStoredTimes,
  primaryKeyOf,
  storedKey,
  storedValues,
} from './values.js'

const isPlain = (Model: LucidModel) => primaryKeyOf(Model).isPlain

/** Overrides, in one subclass, the methods of a Lucid model that use only one column of its key. */
export function useWholeKey(
  Subclass: { prototype: LucidRow },
  declaredKeyOf: (Model: LucidModel) => string[]
): void {
  Reflect.set(Subclass, DECLARED_KEY, declaredKeyOf)
  overrideRowMethods(Subclass.prototype)
  overrideFinders(Subclass as unknown as LucidModel)
}

function overrideRowMethods(prototype: LucidRow): void {
  const { $consumeAdapterResult, $getQueryFor, lockForUpdate } = prototype
  const inherited: LucidRow = Object.getPrototypeOf(prototype)

  prototype.$consumeAdapterResult = function (values: ModelObject, sideloaded?: ModelObject) {
    $consumeAdapterResult.call(this, values, sideloaded)
    noteStoredTimes(this, values)
  }

  prototype.$getQueryFor = function (this: LucidRow, action: string, client: QueryClientContract) {
    if (isPlain(modelOf(this))) return Reflect.apply($getQueryFor, this, [action, client])
    if (action === 'insert') return insertQuery(this, client)
    return client.modelQuery(modelOf(this)).where(storedKey(this))
  }

  prototype.lockForUpdate = function <Result>(work: (row: LucidRow) => Promise<Result> | Result) {
    const Model = modelOf(this)
    if (isPlain(Model)) return Reflect.apply(lockForUpdate, this, [work])
    return inTransaction(Model.$adapter.modelClient(this), async (client) => {
      const row = await Model.query({ client }).forUpdate().where(storedKey(this)).first()
      if (!row) throw new errors.E_MODEL_DELETED()
      return work(row)
    })
  }

  Object.defineProperty(prototype, '$primaryKeyValue', {
    get(this: LucidRow): unknown {
      const { properties } = primaryKeyOf(modelOf(this))
      if (properties.length === 1) return Reflect.get(inherited, '$primaryKeyValue', this)
      const parts = properties.map((property) => this.$attributes[property])
      return parts.includes(undefined) ? undefined : parts
    },
  })
}

/** An insert that gives the row those parts of its key which the database assigns. */
function insertQuery(row: LucidRow, client: QueryClientContract) {
  const { properties, columns } = primaryKeyOf(modelOf(row))
  const query = client.insertQuery().table(modelOf(row).table).returning(columns)
  query.knexQuery.options(dialectOf(client).readOptions)

  // MySQL gives only an auto-increment value, which Lucid would take for the last part.
  const assigned = columns.find((_, index) => row.$attributes[properties[index]] == null)
  const exec = query.exec.bind(query)
  query.exec = async () => {
    const [result] = await exec()
    if (typeof result === 'object') return [result]
    return result && assigned ? [{ [assigned]: result }] : []
  }
  return query
}

function overrideFinders(Subclass: LucidModel): void {
  type Finder = (this: LucidModel, key: unknown, options?: ModelAdapterOptions) => Promise<unknown>
  const finders: Record<string, Finder> = {
    find(key, options) {
      return this.findBy(conditionFor(this, key), options)
    },
    findOrFail(key, options) {
      return this.findByOrFail(conditionFor(this, key), options)
    },
    findMany(keys, options) {
      const { columns } = primaryKeyOf(this)
      const rows = (keys as unknown[]).map((key) => Object.values(conditionFor(this, key)))
      const descending = columns.map((column) => ({ column, order: 'desc' as const }))
      return this.query(options)
        .whereIn(columns, rows as string[][])
        .orderBy(descending)
    },
  }

  for (const [name, finder] of Object.entries(finders)) {
    const original: Finder = Reflect.get(Subclass, name)
    Reflect.set(Subclass, name, async function (this: LucidModel, ...args: Parameters<Finder>) {
      this.boot()
      return (isPlain(this) ? original : finder).apply(this, args)
    })
  }
}

/** The stored values of a key that the app has given, by column. */
function conditionFor(Model: LucidModel, key: unknown): Row {
  const { properties, columns } = primaryKeyOf(Model)
  const parts = [key].flat()
  if (parts.length !== properties.length)
    throw new TypeError(`The key of ${Model.name} is [${properties.join(', ')}]. Give each part`)
  const valueOf = (property: string) => parts[properties.indexOf(property)]
  return byColumn(columns, storedValues(new Model(), properties, valueOf))
}
