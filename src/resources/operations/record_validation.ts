import { Preloader } from '@adonisjs/lucid/orm'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { type FieldError, isPlainObject } from '../../http/index.js'
import { currentLocale } from '../../i18n/index.js'
import type { Row } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { fieldError } from '../input_checks.js'
import type { ModelDescription } from '../model_description.js'
import { Draft } from './draft.js'
import { hydrateOrFail } from './read.js'

/** Loads the children that `validate` will see. They include those that the caller cannot see. */
export async function loadNested(
  caller: Caller,
  { Model, options, nestedRelations }: ModelDescription,
  drafts: Draft[]
): Promise<void> {
  if (!options.validate) return
  const preloader = new Preloader(Model)
  for (const { property } of nestedRelations) preloader.load(property)

  const stored = drafts.map(({ instance }) => instance).filter(({ $isPersisted }) => $isPersisted)
  await preloader.processAllForMany(stored, caller.client)
}

/** Runs the model's `validate` on a record whose changes are applied, and whose children are loaded. */
export async function validateDraft({ ctx }: Caller, draft: Draft): Promise<FieldError[]> {
  const { model, instance } = draft
  if (!model.options.validate) return []

  for (const relation of model.nestedRelations) {
    const stored = [instance.$getRelated(relation.property) ?? []].flat() as LucidRow[]
    const write = draft.nested.find((one) => one.relation === relation)
    const rows = write?.preview(draft, stored) ?? stored
    instance.$setRelated(relation.property, relation.many ? rows : (rows[0] ?? null))
  }
  return toErrors(model, await model.options.validate(instance, ctx))
}

/** Runs the model's `validate` on a row that has been written already. */
export async function validateStored(
  caller: Caller,
  model: ModelDescription,
  row: Row
): Promise<FieldError[]> {
  if (!model.options.validate) return []
  const { instance } = await hydrateOrFail(caller, model, row)
  const draft = new Draft(model, {}, { instance })
  await loadNested(caller, model, [draft])
  return validateDraft(caller, draft)
}

function toErrors(model: ModelDescription, result: unknown): FieldError[] {
  if (!result) return []
  const messages = typeof result === 'string' ? { '': result } : result
  if (!isPlainObject(messages)) {
    throw new TypeError(
      `${model.name}: validate must return nothing, a message, or messages by field, as in { dueOn: 'is too early' }`
    )
  }

  return Object.entries(messages).flatMap(([path, texts]) => {
    const field = publicPath(model, path)
    return [texts]
      .flat()
      .filter(Boolean)
      .map((message) => currentLocale().text(String(message)))
      .map((message) =>
        field === '' || /^\p{Lu}/u.test(message)
          ? { field, rule: 'validate', message }
          : fieldError(field, 'validate', message)
      )
  })
}

/** `validate` works with property names, but callers know the public ones. */
function publicPath(root: ModelDescription, path: string): string {
  let model: ModelDescription | undefined = root
  const parts = path.split('.').map((part) => {
    if (!model || /^\d+$/.test(part)) return part
    const field = model.fields.values().find(({ property }) => property === part)
    const relation = model.relations.values().find(({ property }) => property === part)
    model = (relation ?? model.relations.get(part))?.target
    return (field ?? relation)?.name ?? part
  })
  return parts.join('.')
}
