import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import type { ManyToMany } from '@adonisjs/lucid/types/relations'
import { byColumn, convertedKey, storedValues } from './keys/values.js'
import { forPivotQueries } from './on_query.js'
import { isComposite, linkOf, type LucidRelation } from './relations.js'
import type { Row } from './sql/dialect.js'
import { attachingTo } from './writes.js'

type Client = QueryClientContract
type PivotClient = ManyToMany<LucidModel>['client']

/** A row of a pivot table. The links of one statement may have different owners. */
export interface LinkRow {
  owner: LucidRow
  /** As the pivot table holds its key. */
  target: unknown[]
  /** The other pivot values, by column. */
  values: Row
}

/** Adds links in one statement. */
export async function addLinks(
  relation: LucidRelation,
  client: Client,
  links: LinkRow[]
): Promise<void> {
  const pivot = pivotClient(relation, client, links)
  const timestamps = timestampsOf(pivot, false)
  const rows = links.map((link) => ({ ...timestamps, ...link.values, ...endsOf(relation, link) }))
  await attachingTo(relation, () => client.table(relation.pivotTable).multiInsert(rows).exec())
}

/** Sets other pivot values on each of some links, in one statement. */
export async function updateLinks(
  relation: LucidRelation,
  client: Client,
  links: LinkRow[]
): Promise<void> {
  const pivot = pivotClient(relation, client, links)
  const changes = timestampsOf(pivot, true)

  for (const column of new Set(links.flatMap(({ values }) => Object.keys(values)))) {
    const cases = links.filter(({ values }) => Object.hasOwn(values, column))
    const bindings = cases.flatMap((link) => [...bindingsOf(relation, link), link.values[column]])
    // The `else` also tells PostgreSQL the type of the values.
    const text = `case ${`when ${isLink(relation)} then ? `.repeat(cases.length)}else ?? end`
    changes[column] = client.raw(text, [...bindings, column] as string[])
  }
  await queryFor(relation, pivot, links).update(changes)
}

/** Removes links in one statement. */
export async function removeLinks(
  relation: LucidRelation,
  client: Client,
  links: LinkRow[]
): Promise<void> {
  await queryFor(relation, pivotClient(relation, client, links), links).delete()
}

/** The values that link the two rows, by column. A column that both ends use has the owner's. */
function endsOf(relation: LucidRelation, { owner, target }: LinkRow): Row {
  const { own, pivot } = linkOf(relation)
  const stored = storedValues(owner, own.properties)
  return { ...byColumn(pivot!.target, target), ...byColumn(pivot!.own, stored) }
}

function isLink(relation: LucidRelation): string {
  const { own, target } = linkOf(relation).pivot!
  return `(${[...new Set([...own, ...target])].map(() => '?? = ?').join(' and ')})`
}

/** What `isLink` binds. */
const bindingsOf = (relation: LucidRelation, link: LinkRow): unknown[] =>
  Object.entries(endsOf(relation, link)).flat()

/** The lists of owners and of targets tell live updates which rows are meant. The pairs make it exact. */
function queryFor(relation: LucidRelation, pivot: PivotClient, links: LinkRow[]) {
  const columns = linkOf(relation).pivot!.target
  const query = pivot.pivotQuery()
  for (const [index, column] of columns.entries())
    query.whereInPivot(column, [...new Set(links.map(({ target }) => target[index]))] as string[])
  if (columns.length === 1 && links.every(({ owner }) => owner === links[0].owner)) return query

  const bindings = links.flatMap((link) => bindingsOf(relation, link)) as string[]
  const condition = isLink(relation)
  return query.whereRaw(`(${links.map(() => condition).join(' or ')})`, bindings)
}

/** Lucid's client hands its parent to its queries, which also take several. */
function pivotClient(relation: LucidRelation, client: Client, links: LinkRow[]): PivotClient {
  const owners = [...new Set(links.map(({ owner }) => owner))].map((owner) =>
    isComposite(relation) ? owner : withStoredKey(relation, owner)
  )
  return forPivotQueries(relation, client).client(
    owners as unknown as LucidRow,
    client
  ) as PivotClient
}

/** Lucid would put the owner's key in the pivot table without its `prepare`. */
function withStoredKey({ localKey }: LucidRelation, owner: LucidRow): LucidRow {
  const value = convertedKey(owner, localKey, Reflect.get(owner, localKey))
  return value === undefined ? owner : Object.create(owner, { [localKey]: { value } })
}

const timestampsOf = (pivot: PivotClient, isUpdate: boolean): Row =>
  Reflect.get(pivot, 'getPivotTimestamps').call(pivot, isUpdate)
