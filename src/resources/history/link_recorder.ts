import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import {
  aliasOf,
  bootedModels,
  commaSeparated,
  dialectOf,
  linksOf,
  OnQuery,
  type Row,
  select,
  sql,
  storedValue,
  tableName,
  Tuple,
  type Write,
  type WriteListener,
} from '../../lucid/index.js'
import { keyText } from '../key.js'
import { describeModel, type ModelDescription, type Relation } from '../model_description.js'
import { linkValues } from '../query/keys.js'
import type { Change, Changes } from './changes.js'
import { RecordHistory } from './entries.js'
import { hasHistory } from './row_recorder.js'

type LinkId = string | number | (string | number)[]

/** A target's key or, in a relation with pivot values, the key with them. */
export type Link = LinkId | { id: LinkId; pivot: Record<string, unknown> }

export const idOfLink = (link: Link): string =>
  keyText(typeof link === 'object' && 'id' in link ? link.id : link)

/** With more links than this, an entry lists only those that changed. */
const MAX_LISTED_LINKS = 100

/** Makes an entry for each record with `history` whose links a write to a pivot table changes. */
export class LinkRecorder implements WriteListener {
  readonly needsTransaction = true
  #byPivotTable = new Map<string, Relation[]>()
  #knownModels = 0

  covers({ table }: Pick<Write, 'table'>): boolean {
    return this.#relationsOn(table).length > 0
  }

  async onWrite(write: Write): Promise<() => Promise<void>> {
    const recorders: (() => Promise<void>)[] = []
    for (const relation of this.#relationsOn(write.table))
      recorders.push(await followLinks(relation, write))
    return async () => {
      for (const record of recorders) await record()
    }
  }

  #relationsOn(table: string): Relation[] {
    const models = bootedModels()
    if (models.size !== this.#knownModels) {
      const relations = [...models]
        .filter((Model) => hasHistory(Model) && Model.$relationsDefinitions.size > 0)
        .flatMap((Model) => [...describeModel(Model).relations.values()])
        .filter(({ pivot }) => pivot)
      // A subclass has a copy of each relation, and shares the entries of its table.
      const distinct = new Map(relations.map((one) => [`${one.owner.table} ${one.property}`, one]))
      this.#byPivotTable = Map.groupBy(distinct.values(), ({ pivot }) => pivot!.table)
      this.#knownModels = models.size
    }
    return this.#byPivotTable.get(table) ?? []
  }
}

async function followLinks(relation: Relation, write: Write): Promise<() => Promise<void>> {
  const { client } = write
  const { owner } = relation
  const owners = await valuesWritten(write, relation.pivot!.ownColumns)
  const earlier = await linksByOwner(client, relation, owners)

  return async () => {
    const later = await linksByOwner(client, relation, owners)
    const updates: [RecordHistory, Changes][] = []
    for (const key of new Set([...earlier.keys(), ...later.keys()])) {
      const change = changeBetween(earlier.get(key) ?? [], later.get(key) ?? [])
      if (!change) continue
      const history = new RecordHistory(client, owner, owner.primaryKey.toJson(key))
      updates.push([history, { [relation.property]: change }])
    }
    await RecordHistory.addUpdates(client, updates)
  }
}

async function valuesWritten(write: Write, columns: string[]): Promise<unknown[][]> {
  if ('rows' in write)
    return linkValues(await write.rows(columns, Number.MAX_SAFE_INTEGER), columns)

  const { before, after, Model } = write
  const properties = columns.map((column) => Model.$keys.columnsToAttributes.resolve(column))
  const row = new Model()
  return linkValues([before, after], properties).map((values) =>
    values.map((value, index) => storedValue(row, properties[index], value))
  )
}

/** By the key of each owner that has links, in the order of their targets' keys. */
async function linksByOwner(
  client: QueryClientContract,
  { owner, target, lucid, pivot, ownColumns, targetColumns }: Relation,
  owners: unknown[][]
): Promise<Map<string, Link[]>> {
  const dialect = dialectOf(client)
  const [o, t, p] = [sql`o`, sql`t`, sql`p`].map(
    (table) => (columns: string[]) => Tuple.of(dialect, columns, table)
  )
  const ownLink = Tuple.named('anemone_own', ownColumns, sql`l`)
  const targetLink = Tuple.named('anemone_target', targetColumns, sql`l`)
  const fields = pivot!.fields.filter(({ writeOnly }) => !writeOnly)
  const columns = [
    o(owner.primaryKey.columns).as('anemone_own'),
    t(target.primaryKey.columns).as('anemone_target'),
    ...fields.map(({ column }) => p([column])),
  ]
  const rows = await select(
    client,
    sql`select ${commaSeparated(columns)}
      from ${linksOf(lucid, client, OnQuery.of(lucid, client))} as l
      join ${tableName(owner.table, dialect)} as o on ${o(ownColumns).equals(ownLink)}
      join ${tableName(target.table, dialect)} as t on ${t(targetColumns).equals(targetLink)}
      join ${tableName(pivot!.table, dialect)} as p on ${p(pivot!.ownColumns).equals(ownLink)}
        and ${p(pivot!.targetColumns).equals(targetLink)}
      where ${ownLink.isAmong(dialect, owners)} order by ${t(target.primaryKey.columns).list}`
  )

  const links = new Map<string, Link[]>()
  for (const row of rows) {
    const id = idAt(row, 'anemone_target', target) as LinkId
    const values = fields.map((field) => [field.name, field.fromDatabase(row[field.column])])
    const key = keyText(idAt(row, 'anemone_own', owner))
    if (!links.has(key)) links.set(key, [])
    links.get(key)!.push(fields.length > 0 ? { id, pivot: Object.fromEntries(values) } : id)
  }
  return links
}

function idAt(row: Row, alias: string, { primaryKey }: ModelDescription): unknown {
  return primaryKey.idFrom((field, index) => field.fromDatabase(row[aliasOf(alias, index)]))
}

function changeBetween(from: Link[], to: Link[]): Change | undefined {
  const [removed, added] = [without(from, to), without(to, from)]
  if (removed.length + added.length === 0) return undefined
  const isLong = Math.max(from.length, to.length) > MAX_LISTED_LINKS
  return isLong ? { from: removed, to: added, isPartial: true } : { from, to }
}

function without(links: Link[], others: Link[]): Link[] {
  const texts = new Set(others.map((link) => JSON.stringify(link)))
  return links.filter((link) => !texts.has(JSON.stringify(link)))
}
