import { hash } from 'node:crypto'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { DatabaseQueryBuilderContract } from '@adonisjs/lucid/types/querybuilder'
import { dialectOf, select, sql } from '../../lucid/index.js'
import { keyText } from '../key.js'
import type { ModelDescription } from '../model_description.js'
import { keyOfId } from '../query/keys.js'
import { type Changes, mergeChanges } from './changes.js'
import { actorOf, currentCause, type Step } from './steps.js'

const TABLE = 'anemone_history'

export type Op = 'create' | 'update' | 'delete' | 'restore' | 'purge' | 'run'

/** A row of the table. */
export interface StoredEntry {
  id: number | string | bigint
  /** Milliseconds since 1970. */
  at: number | string | bigint
  op: Op
  action: string | null
  step: string | null
  actor_table: string | null
  actor_id: string | null
  client_id: string | null
  /** `Changes`, as JSON. */
  changes: string
}

/** The entries of one record. */
export class RecordHistory {
  #client: QueryClientContract
  #table: string
  #key: string
  /** A digest fits an index whatever the key's length, and no collation takes two for the same. */
  #record: string

  /** @param id Has a model value or a JSON value for each part of the key. */
  constructor(client: QueryClientContract, model: ModelDescription, id: unknown) {
    const parts = [id].flat()
    const text = keyText(model.primaryKey.idFrom((field, index) => field.toJson(parts[index])))
    this.#client = client
    this.#table = model.table
    this.#key = keyOfId(model, text) ?? text
    this.#record = hash('sha256', `${this.#table}\0${this.#key}`)
  }

  /** Records an update of each of several records, with one read for all. */
  static async addUpdates(
    client: QueryClientContract,
    updates: [RecordHistory, Changes][]
  ): Promise<void> {
    const step = currentStep()
    const begun = updates
      .map(([history]) => history.#record)
      .filter((one) => step?.records.has(one))
    // The entries are read again, because a savepoint may have undone them or a part of them.
    const entries = await latestEntries(client, begun)

    for (const [history, changes] of updates) {
      const latest = entries.get(history.#record)
      const merged =
        latest && latest.step === step!.id && mergeChanges(JSON.parse(latest.changes), changes)
      if (!merged) await history.#insert('update', changes)
      else {
        const entry = history.#all().where('id', String(latest.id))
        await entry.update({ changes: JSON.stringify(merged) })
      }
    }
  }

  add(op: Op, changes: Changes): Promise<void> {
    return op === 'update'
      ? RecordHistory.addUpdates(this.#client, [[this, changes]])
      : this.#insert(op, changes)
  }

  async #insert(op: Op, changes: Changes): Promise<void> {
    const cause = currentCause()
    const step = currentStep()
    step?.records.add(this.#record)
    const actor = cause && actorOf(cause.ctx)
    await this.#client.table(TABLE).insert({
      record: this.#record,
      table_name: this.#table,
      record_key: this.#key,
      at: Date.now(),
      op,
      action: cause?.action ?? null,
      step: step?.id ?? null,
      actor_table: actor?.table ?? null,
      actor_id: actor?.id ?? null,
      client_id: actor?.clientId ?? null,
      changes: JSON.stringify(changes),
    })
  }

  /** The row is gone. Its entries stay for an audit, but a later row with its key does not get them. */
  async close({ erases }: { erases: boolean }): Promise<void> {
    await this.#all().update({ record: null, ...(erases && { changes: '{}' }) })
  }

  /** Newest first. It starts at the last create, since the database's cascades delete rows unseen. */
  async page(page: number, perPage: number): Promise<{ entries: StoredEntry[]; total: number }> {
    const create = await this.#all().where('op', 'create').orderBy('id', 'desc').first()
    const own = this.#all().where('id', '>=', String(create?.id ?? 0))
    const found = await own.orderBy('id', 'desc').paginate(page, perPage)
    return { entries: found.all(), total: found.total }
  }

  #all(): DatabaseQueryBuilderContract<StoredEntry> {
    return this.#client.query<StoredEntry>().from(TABLE).where('record', this.#record)
  }
}

function currentStep(): Step | undefined {
  const step = currentCause()?.step
  return step?.isOver ? undefined : step
}

/** The newest entry of each record. */
async function latestEntries(
  client: QueryClientContract,
  records: string[]
): Promise<Map<unknown, StoredEntry>> {
  if (records.length === 0) return new Map()
  const dialect = dialectOf(client)
  const [table, record] = [dialect.quote(TABLE), dialect.quote('record')]
  const rows = await select(
    client,
    sql`select e.* from ${table} as e join (select max(id) as id from ${table}
      where ${dialect.isAmong(record, records)} group by ${record}) as latest on latest.id = e.id`
  )
  return new Map(rows.map((row) => [row.record, row as unknown as StoredEntry]))
}

/** Deletes the entries that were made before a time. Returns how many. */
export async function pruneHistory(client: QueryClientContract, before: Date): Promise<number> {
  return Number(await client.from(TABLE).where('at', '<', before.getTime()).delete())
}
