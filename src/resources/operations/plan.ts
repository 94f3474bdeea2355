import type { FieldError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import type { Caller } from '../caller.js'
import { checkDepth, checkLimit } from '../input_checks.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { ChildrenWrite } from './children.js'
import { type Draft, valueIn } from './draft.js'
import { danglingReferences, InputReader, requireWritableParents } from './input.js'
import { LinksWrite } from './links.js'
import { draftsChanging, relationError } from './sent_relations.js'

/** The nested relations in a write's data, such as `lines.taxes`. Throws if it is past a limit. */
export function nestedPathsIn(root: ModelDescription, data: unknown): string[] {
  const paths: string[] = []
  let count = 0

  function visit(model: ModelDescription, records: unknown[], above: string[]): void {
    for (const { name, target, pivot } of model.nestedRelations) {
      const values = records.map((record) => valueIn(record, name))
      if (values.every((value) => value === undefined)) continue

      const path = [...above, name]
      const entries = values.flat().filter((entry) => entry != null)
      count += entries.length
      checkLimit('nestedRecords', count, (max) => t('queries.nestedRecords', { max }))
      checkDepth(path.length, path.join('.'))
      paths.push(path.join('.'))
      if (!pivot) visit(target, entries, path)
    }
  }
  visit(root, [data], [])
  return paths
}

/**
 * Works out the changes of some records of one model, and those of their children, without writing
 * anything. All of one level are read together, so the number of queries does not grow with theirs.
 * Returns what is invalid, and throws what is forbidden.
 *
 * @param through For children: the relation that they were sent in.
 */
export async function planDrafts(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[],
  through?: Relation
): Promise<FieldError[]> {
  const errors = await unwritableRelations(caller, model, drafts)
  const reader = new InputReader(caller, model, through)
  for (const draft of drafts) {
    errors.push(...draft.locate(await draft.attempt(() => reader.read(draft))))
  }
  const dangling = await danglingReferences(caller, model, drafts)
  if (dangling.length === 0) await requireWritableParents(caller, model, drafts)
  errors.push(...dangling)

  for (const relation of model.nestedRelations) {
    const parents = drafts.filter((draft) => draft.sent(relation) !== undefined)
    errors.push(...(await planRelation(caller, relation, parents)))
  }
  return errors
}

async function planRelation(
  caller: Caller,
  relation: Relation,
  parents: Draft[]
): Promise<FieldError[]> {
  if (parents.length === 0) return []
  if (relation.pivot) {
    const sent = parents.map((parent) => ({
      parent,
      entries: parent.sent(relation),
      path: parent.pathOf(relation.name),
    }))
    const write = new LinksWrite(caller, relation, sent)
    for (const parent of parents) parent.nested.push(write)
    return write.plan()
  }

  const write = new ChildrenWrite(caller, relation)
  const errors = await write.match(parents)
  errors.push(...(await planDrafts(caller, relation.target, write.drafts, relation)))
  await write.authorize()
  for (const parent of parents) parent.nested.push(write)
  return errors
}

/**
 * A changed relation that is not nested is refused, unless its foreign key was sent too: then it is
 * `unconfirmed`, since it may be what a read gives after the write.
 */
async function unwritableRelations(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[]
): Promise<FieldError[]> {
  const errors = []
  for (const relation of model.relations.values()) {
    if (relation.isNested) continue
    const { foreignKeys } = relation
    for (const draft of await draftsChanging(caller, relation, drafts)) {
      if (foreignKeys.some((field) => draft.sent(field) !== undefined))
        draft.unconfirmed.push(relation)
      else errors.push(...draft.locate([relationError(relation)]))
    }
  }
  return errors
}
