import { settings } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import {
  aliasesOf,
  isInRange,
  limit,
  rankPerParent,
  type Row,
  type Sql,
  sql,
  whereAll,
  withoutRelation,
} from '../../lucid/index.js'
import { dependsOnRow, holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { fieldValues } from '../filter/conditions.js'
import { checkLimit } from '../input_checks.js'
import { linkText, linkValues } from '../query/keys.js'
import type { ListQuery } from '../query/keyset.js'
import { orderBy, resolveOrder } from '../query/order.js'
import type { LinkedTable } from '../query/tables.js'
import { type FetchedRow, hydrateForReading, type HydratedRow } from './instances.js'
import { originOf, setOrigin } from './origin.js'
import { RowSerializer, serializeInstance, visibleState } from './serializer.js'
import { columnsFor, type Include, pivotValue, type Shape } from './shape.js'
import type { PlainRecord } from './types.js'
import { makeVersion } from './version.js'

/** One record of the result. A row that is included under several parents occurs once for each. */
interface Occurrence {
  source: FetchedRow
  record: PlainRecord
}

/** Turns rows into the records of one result, with one query for each included relation. */
export class Presenter {
  #caller: Caller
  #included = 0
  #isVersioned = false

  constructor(caller: Caller) {
    this.#caller = caller
  }

  async many(shape: Shape, rows: Row[]): Promise<PlainRecord[]> {
    const sources = await this.#prepare(shape, rows, shape.needsInstances)
    const occurrences = await this.#present(shape, sources)
    return occurrences.map(({ record }) => record)
  }

  /** A single record, which also gets a version. */
  async one(shape: Shape, source: HydratedRow): Promise<PlainRecord> {
    this.#isVersioned = true
    const [{ record }] = await this.#present(shape, [source])
    const state = await visibleState(this.#caller, shape.table, source.instance)
    originOf(record)!.version = await makeVersion(record, state)
    return record
  }

  async #prepare({ table }: Shape, rows: Row[], needsInstances: boolean): Promise<FetchedRow[]> {
    if (needsInstances) return hydrateForReading(this.#caller, table.model, rows)
    return rows.map((row) => ({ row }))
  }

  async #present(shape: Shape, sources: FetchedRow[]): Promise<Occurrence[]> {
    const serializer = new RowSerializer(shape)
    const occurrences: Occurrence[] = []
    for (const source of sources) {
      const { row, instance, isUntouched } = source
      const record =
        instance && !isUntouched
          ? await serializeInstance(shape.fields, instance)
          : (serializer.forEveryRow ?? (await serializer.for(instance!)))(row, instance)
      if (shape.showsPivot) record.pivot = pivotOf(shape, row)
      setOrigin(record, shape.table.model, row)
      occurrences.push({ source, record })
    }

    await this.#addAggregates(shape, occurrences)
    for (const include of shape.includes) await this.#include(include, occurrences)
    return occurrences
  }

  /** A record already has a place for each aggregate that its row's rules let the caller read. */
  async #addAggregates(shape: Shape, occurrences: Occurrence[]): Promise<void> {
    const fields = shape.fields.flatMap(({ field }) => (field.isAggregate ? [field] : []))
    if (fields.length === 0) return

    const rows = occurrences.map(({ source }) => source.row)
    const values = await fieldValues(this.#caller).load(shape.table.model, fields, rows)
    for (const [name, forRows] of values) {
      occurrences.forEach(({ record }, index) => {
        if (Object.hasOwn(record, name)) record[name] = forRows[index]
      })
    }
  }

  async #include(include: Include, parents: Occurrence[]): Promise<void> {
    const { relation, verdict, shape, chosen } = include
    const childrenOf = await this.#childrenOf(include, parents)
    let allChildrenOf = chosen ? undefined : childrenOf

    // A rule that looks at the relation must see all of its rows, whichever the caller chose.
    const mayFollow = async (parent: Occurrence) => {
      const { instance } = parent.source
      const holds = () => holdsFor(verdict, instance)
      const answer = chosen && (await withoutRelation(instance!, relation.property, holds))
      if (answer !== undefined) return answer
      allChildrenOf ??= await this.#childrenOf({ ...include, chosen: undefined }, parents)
      return mayFollowLoaded(include, parent.source, allChildrenOf(parent))
    }

    const groups: [Occurrence, FetchedRow[]][] = []
    for (const parent of parents) {
      if (dependsOnRow(verdict) && !(await mayFollow(parent))) continue
      const children = childrenOf(parent)
      this.#included += children.length
      checkLimit('includedRows', this.#included, tooManyIncluded)
      groups.push([parent, children])
    }

    const included = groups.flatMap(([, children]) => children)
    const occurrences = await this.#present(shape, included)
    if (this.#isVersioned) await this.#noteStates(include, occurrences)
    let next = 0
    for (const [parent, children] of groups) {
      const records = occurrences.slice(next, (next += children.length)).map(({ record }) => record)
      parent.record[relation.name] = relation.many ? records : (records[0] ?? null)
    }
  }

  /** A version covers the values that a write can change, whichever `fields` were asked for. */
  async #noteStates({ relation, shape }: Include, occurrences: Occurrence[]): Promise<void> {
    for (const { source, record } of occurrences) {
      originOf(record)!.state = relation.hasNestedChildren
        ? await visibleState(this.#caller, shape.table, source.instance!)
        : pivotOf(shape, source.row)
    }
  }

  async #childrenOf(
    include: Include,
    parents: Occurrence[]
  ): Promise<(parent: Occurrence) => FetchedRow[]> {
    const { ownColumns, many } = include.relation
    const rows = parents.map(({ source }) => source.row)
    const found = await this.#load(include, linkValues(rows, ownColumns))
    return ({ source }) => {
      const linked = found.get(linkText(source.row, ownColumns)) ?? []
      return many ? linked : linked.slice(0, 1)
    }
  }

  /** The related rows of all parents, by the `linkText` of their parent. */
  async #load(include: Include, links: unknown[][]): Promise<Map<unknown, FetchedRow[]>> {
    if (links.length === 0) return new Map()

    const { relation, shape, table, rank, verdict, chosen } = include
    const needsInstances =
      shape.needsInstances ||
      dependsOnRow(verdict) ||
      (this.#isVersioned && relation.hasNestedChildren)
    const query = rowsOfParents(
      { ...include, perParent: chosen?.limit ?? include.perParent },
      {
        columns: columnsFor({ ...shape, needsInstances }),
        conditions: [include.link.isAmong(table.dialect, links), ...(chosen?.conditions ?? [])],
        order: chosen?.order ?? (await resolveOrder(this.#caller, table, undefined, rank)),
      }
    )
    const rows = await this.#caller.select(
      sql`${query} ${limit(settings().limits.includedRows + 1)}`
    )
    checkLimit('includedRows', rows.length, tooManyIncluded)

    const sources = await this.#prepare(shape, rows, needsInstances)
    const aliases = aliasesOf('anemone_link', include.link)
    return Map.groupBy(sources, ({ row }) => linkText(row, aliases))
  }
}

/** One query for the rows that any number of parents show, each with its parent as `anemone_link`. */
function rowsOfParents(
  { table, from, link, perParent }: LinkedTable,
  { columns, conditions, order }: Omit<ListQuery, 'table'>
): Sql {
  const selected = sql`select ${columns}, ${link.as('anemone_link')}`
  const rows = sql`from ${from} ${whereAll(conditions)}`
  const sorted = orderBy(order, table.dialect)
  if (perParent === undefined) return sql`${selected} ${rows} ${sorted}`

  const rank = sql`anemone_place`
  return sql`select * from (${selected}, ${rankPerParent(link.list, sorted)} as ${rank} ${rows}) as ranked
    where ${isInRange(rank, { limit: perParent })} order by ${rank}`
}

function pivotOf({ table }: Shape, row: Row): PlainRecord {
  return Object.fromEntries(table.pivot.keys().map((field) => [field.name, pivotValue(field, row)]))
}

/** Evaluates a relation's rule for one parent. Sets the relation first, for the rule to read. */
export function mayFollowLoaded(
  { relation, verdict }: Pick<Include, 'relation' | 'verdict'>,
  parent: FetchedRow,
  children: FetchedRow[]
): Promise<boolean> {
  const instances = children.map(({ instance }) => instance!)
  const related = relation.many ? instances : (instances[0] ?? null)
  parent.instance!.$setRelated(relation.property, related)
  return holdsFor(verdict, parent.instance)
}

const tooManyIncluded = (max: number) => t('queries.includedRows', { max })
