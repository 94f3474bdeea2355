import type { LucidRow } from '@adonisjs/lucid/types/model'
import { dependsOnRow, holdsFor, type Verdict } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { Relation } from '../description/relation.js'
import type { Table } from '../query/table.js'
import type { LoadedEntry } from '../records/entries.js'
import { Presenter } from '../records/presenter.js'
import { shapeOf } from '../records/shape.js'

/**
 * For each parent, whether the relation's rule lets the caller follow it. The related rows are read
 * only for a rule that looks at them, and then in one query.
 */
export async function followable(
  caller: Caller,
  table: Table,
  relation: Relation,
  parents: LoadedEntry[]
): Promise<boolean[]> {
  const verdict = await caller.access(table.model).follow(relation)
  if (!dependsOnRow(verdict)) return parents.map(() => verdict)

  const answers = []
  for (const { instance } of parents) {
    const answer = await askUnloaded(verdict, relation, instance)
    if (answer === undefined) return askLoaded(caller, table, relation, parents)
    answers.push(answer)
  }
  return answers
}

/** The rule's answer, or `undefined` if it reaches for the relation. */
async function askUnloaded(
  verdict: Verdict,
  { property }: Relation,
  parent: LucidRow
): Promise<boolean | undefined> {
  // A read hook may have loaded it, and other rules may rely on that.
  const { $preloaded: loaded } = parent
  let touched = false
  parent.$preloaded = Object.defineProperty({ ...loaded }, property, {
    get: () => void (touched = true),
    // A rule may load the relation itself.
    set: () => void (touched = true),
  })

  try {
    const answer = await holdsFor(verdict, parent)
    return touched ? undefined : answer
  } catch (error) {
    if (touched) return undefined
    throw error
  } finally {
    parent.$preloaded = loaded
  }
}

/** An include is left out of just those records for which the rule refuses. */
async function askLoaded(
  caller: Caller,
  table: Table,
  { name }: Relation,
  parents: LoadedEntry[]
): Promise<boolean[]> {
  const shape = await shapeOf(caller, table, { include: [name] })
  const records = await new Presenter(caller).many(
    shape,
    parents.map(({ row }) => row)
  )
  return records.map((record) => Object.hasOwn(record, name))
}
