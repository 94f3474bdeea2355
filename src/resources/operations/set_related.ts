import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import type { ManyToMany } from '@adonisjs/lucid/types/relations'
import { settings } from '../../config/settings.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { type Sql, sql } from '../sql/fragment.js'
import type { Relation } from '../description/relation.js'
import { E_INVALID_QUERY, E_LIMIT_EXCEEDED, E_VALIDATION_ERROR } from '../errors.js'
import { hasKey, parseKey } from '../query/keys.js'
import type { Table } from '../query/table.js'
import { noSuchTarget } from './references.js'
import { relatedRows, relationNamed, requireFollowing } from './related.js'
import type { VersionOptions, Writer } from './writer.js'

/** Knex inserts many rows into SQLite as a compound select, which may have 500 parts. */
const ROWS_PER_INSERT = 250

/** Sets a many-to-many. Links to rows that the caller cannot see are left as they are. */
export async function setRelated(
  writer: Writer,
  id: unknown,
  name: string,
  ids: unknown,
  options: VersionOptions
): Promise<void> {
  const { caller, model } = writer
  const parent = await writer.claim('update', id, options)
  const relation = relationNamed(model, name)
  if (!relation.pivot)
    throw new E_INVALID_QUERY(`${name} is not a many-to-many, so it cannot be set from ids`)

  const access = caller.access(model)
  await requireFollowing(caller, relation, parent)
  const maySet = await holdsFor(await access.set(relation), parent.instance)
  if (!maySet || !(await caller.access(relation.target).rules('list'))) {
    throw access.refusal('update', `set ${name} of this ${model.name}`)
  }

  const wanted = await wantedLinks(caller, relation, ids)
  const { table, condition } = await relatedRows(caller, relation, parent)
  const present = await linksWhere(caller, relation, table, condition)
  const added = [...wanted].filter(([key]) => !present.has(key)).map(([, link]) => link)
  const removed = [...present].filter(([key]) => !wanted.has(key)).map(([, link]) => link)

  await writer.using(parent.instance, async () => {
    const pivot = pivotClient(parent.instance, relation)
    for (const links of chunksOf(removed)) await pivot.detach(links)
    for (const links of chunksOf(added)) await pivot.attach(links)
  })
  await writer.confirm(parent.instance)
}

async function wantedLinks(
  caller: Caller,
  relation: Relation,
  ids: unknown
): Promise<Map<string, string>> {
  if (!Array.isArray(ids)) {
    throw new E_VALIDATION_ERROR([{ field: 'ids', rule: 'type', message: 'ids must be an array' }])
  }
  const { includedRows } = settings().limits
  if (ids.length > includedRows)
    throw new E_LIMIT_EXCEEDED(`There are more than ${includedRows} ids`, 'includedRows')

  const { key } = relation.target
  const table = await caller.tables.visible(relation.target)
  const links = await linksWhere(caller, relation, table, hasKey(table, ids))
  const missing = ids.findIndex((id) => {
    const parsed = parseKey(key, id)
    return parsed === undefined || !links.has(String(parsed))
  })
  if (missing >= 0) throw new E_VALIDATION_ERROR([noSuchTarget(`ids.${missing}`, relation)])
  return links
}

/** For each matching row's id, the value that the pivot table holds to link it. */
async function linksWhere(
  caller: Caller,
  relation: Relation,
  table: Table,
  condition: Sql
): Promise<Map<string, string>> {
  const rows = await caller.select(
    sql`select ${table.key} as id, ${table.column(relation.targetColumn)} as link from ${table.from} where ${condition}`
  )
  return new Map(rows.map(({ id, link }) => [String(id), link as string]))
}

function pivotClient(instance: LucidRow, { property }: Relation): ManyToMany<LucidModel>['client'] {
  return instance.related(property as never)
}

function* chunksOf<Item>(items: Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += ROWS_PER_INSERT) {
    yield items.slice(start, start + ROWS_PER_INSERT)
  }
}
