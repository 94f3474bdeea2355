import { createRequire } from 'node:module'
import { Database, QueryClient } from '@adonisjs/lucid/database'
import { Adapter, BaseModel, ModelQueryBuilder, Preloader } from '@adonisjs/lucid/orm'
import { ManyToManyQueryClient } from '@adonisjs/lucid/orm/relations'
import { checkMethod, type Library } from '../config/index.js'

const LUCID = { name: '@adonisjs/lucid', versions: '~22.4.2' }
const KNEX = { name: 'knex', versions: '~3.3.0' }

/** Loads a module as Lucid itself would: its own Knex, or a file that it does not export. */
const requireInLucid = createRequire(import.meta.resolve('@adonisjs/lucid/database'))

function hidden(file: string, name: string): () => object {
  let prototype: object
  return () => (prototype ??= requireInLucid(`../${file}.js`)[name].prototype)
}

/** One of the classes of a relation, such as `has_many/query_builder`, with some of its methods. */
function ofRelation<Methods>(file: string, name: string, methods: Methods) {
  return [LUCID, hidden(`orm/relations/${file}`, name), methods] as [Library, () => object, Methods]
}

const PERSISTING = { hydrateForPersistance: 2 }
const CONSTRAINING = { applyConstraints: 0 }
const SELECTING = { ...CONSTRAINING, getRelationKeys: 0 }

const RELATIONS = {
  BelongsTo: ofRelation('belongs_to/index', 'BelongsTo', PERSISTING),
  HasOne: ofRelation('has_one/index', 'HasOne', PERSISTING),
  HasMany: ofRelation('has_many/index', 'HasMany', { ...PERSISTING, client: 2 }),
  ManyToMany: ofRelation('many_to_many/index', 'ManyToMany', { client: 2 }),
  BelongsToQueryBuilder: ofRelation('belongs_to/query_builder', 'BelongsToQueryBuilder', SELECTING),
  HasOneQueryBuilder: ofRelation('has_one/query_builder', 'HasOneQueryBuilder', SELECTING),
  HasManyQueryBuilder: ofRelation('has_many/query_builder', 'HasManyQueryBuilder', {
    ...SELECTING,
    getGroupLimitQuery: 0,
  }),
  ManyToManyQueryBuilder: ofRelation('many_to_many/query_builder', 'ManyToManyQueryBuilder', {
    ...CONSTRAINING,
    getGroupLimitQuery: 0,
  }),
  BelongsToSubQueryBuilder: ofRelation(
    'belongs_to/sub_query_builder',
    'BelongsToSubQueryBuilder',
    CONSTRAINING
  ),
  HasOneSubQueryBuilder: ofRelation(
    'has_one/sub_query_builder',
    'HasOneSubQueryBuilder',
    CONSTRAINING
  ),
  HasManySubQueryBuilder: ofRelation(
    'has_many/sub_query_builder',
    'HasManySubQueryBuilder',
    CONSTRAINING
  ),
  ManyToManySubQueryBuilder: ofRelation(
    'many_to_many/sub_query_builder',
    'ManyToManySubQueryBuilder',
    CONSTRAINING
  ),
}

/**
 * The methods of Lucid and Knex that Anemone replaces or overrides, and the private ones that it
 * calls, each with the number of its parameters.
 */
const INTERNALS = {
  'Database': [LUCID, () => Database.prototype, { connection: 0, beginGlobalTransaction: 2 }],
  'ConnectionManager': [LUCID, hidden('connection/manager', 'ConnectionManager'), { connect: 1 }],
  'QueryClient': [LUCID, () => QueryClient.prototype, { transaction: 2 }],
  'TransactionClient': [
    LUCID,
    hidden('transaction_client/index', 'TransactionClient'),
    { transaction: 2, commit: 0, rollback: 0, after: 2 },
  ],
  'QueryRunner': [LUCID, hidden('query_runner/index', 'QueryRunner'), { run: 1 }],
  'ModelQueryBuilder': [LUCID, () => ModelQueryBuilder.prototype, { execQuery: 0, applyWhere: 0 }],
  'ManyToManyQueryClient': [
    LUCID,
    () => ManyToManyQueryClient.prototype,
    { attach: 2, getPivotTimestamps: 1 },
  ],
  ...RELATIONS,
  'Preloader': [LUCID, () => Preloader.prototype, { processRelationForMany: 3 }],
  'Adapter': [LUCID, () => Adapter.prototype, { insert: 2, update: 2, delete: 1 }],
  'BaseModel': [LUCID, () => BaseModel, { boot: 0, truncate: 0 }],
  'BaseModel.prototype': [
    LUCID,
    () => BaseModel.prototype,
    {
      $setOptionsAndTrx: 1,
      $consumeAdapterResult: 2,
      $getQueryFor: 2,
      $hydrateOriginals: 0,
      $dirty: 0,
    },
  ],
  'Client': [
    KNEX,
    () => requireInLucid('knex').Client.prototype,
    {
      runner: 1,
      query: 2,
      stream: 4,
      positionBindings: 1,
      transaction: 3,
      acquireConnection: 0,
      destroy: 1,
    },
  ],
  'Client_MySQL': [
    KNEX,
    () => requireInLucid('knex/lib/dialects/mysql').prototype,
    { acquireRawConnection: 0, _query: 2 },
  ],
  'Client_BetterSQLite3': [
    KNEX,
    () => requireInLucid('knex/lib/dialects/better-sqlite3').prototype,
    { acquireRawConnection: 0, _query: 2 },
  ],
} satisfies Record<string, [Library, () => object, Record<string, number>]>

type Owner = keyof typeof INTERNALS
type Method = (...args: never[]) => unknown

/** The original of each method that `patch` has replaced. */
const originals = new WeakMap<Method, Method>()

/** One of the listed methods as its library has it. For a getter, that is its function. */
export function originalOf(owner: Owner, name: string): Method {
  const target = INTERNALS[owner][1]()
  const method: Method =
    Object.getOwnPropertyDescriptor(target, name)?.get ?? Reflect.get(target, name)
  return originals.get(method) ?? method
}

export function checkInternals(): void {
  for (const [owner, [library, , methods]] of Object.entries(INTERNALS)) {
    for (const [name, parameters] of Object.entries(methods))
      checkMethod(library, `${owner}.${name}`, parameters, () => originalOf(owner as Owner, name))
  }
}

/** Replaces one of the listed methods. Patching it again replaces the earlier patch. */
export function patch<Name extends Owner, Original extends Method>(
  owner: Name,
  name: keyof (typeof INTERNALS)[Name][2] & string,
  replace: (original: Original) => Method
): void {
  const original = originalOf(owner, name) as Original
  const replacement = replace(original)
  originals.set(replacement, original)
  Reflect.set(INTERNALS[owner][1](), name, replacement)
}
