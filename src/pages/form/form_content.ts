import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import {
  type CursorPage,
  E_FORBIDDEN,
  type ModelDescription,
  type Permissions,
  type PlainRecord,
  type Relation,
} from '../../resources/internal.js'
import { type Attribute, attributesNamed, attributesOf } from '../records/attributes.js'
import { keyOf, labelFields, permissionsOn, recordsOf } from '../records/record.js'
import { singular, takesFile } from '../records/text.js'
import { editableInputs, type FormInput, inputsForNew, withValue } from './inputs.js'
import { withForeignKeys, withReferences } from './references.js'
import { FormRows, isEditedInRows } from './rows.js'

/** Body parsers take 1,000 fields by default, and each link is one. */
const MAX_LINKS = 500

/** What a form lets the viewer write. */
export class FormContent {
  /** In the form's order. */
  parts: (FormInput | FormRows)[] = []
  /** The relations that have too many records for a form. */
  readonly tooLarge: Attribute[] = []
  /** Absent for a new record. It is read with the relations that are edited in rows. */
  record?: PlainRecord

  get inputs(): FormInput[] {
    return this.parts.filter((part): part is FormInput => !(part instanceof FormRows))
  }

  get rows(): FormRows[] {
    return this.parts.filter((part) => part instanceof FormRows)
  }

  get isMultipart(): boolean {
    const all = [...this.inputs, ...this.rows.flatMap(({ inputs }) => inputs)]
    return all.some(({ field }) => takesFile(field))
  }
}

/** The content of the form for an existing record, or a new one. */
export async function formContentOf(
  ctx: HttpContext,
  model: ModelDescription,
  { key, fields }: { key?: string; fields?: readonly string[] }
): Promise<FormContent> {
  const attributes = fields
    ? withForeignKeys(model, attributesNamed(model, fields))
    : attributesOf(model)
  const content = await (key === undefined
    ? forCreating(ctx, model, attributes)
    : forEditing(ctx, model, attributes, key))
  content.parts = await withReferences(ctx, attributes, content.parts, content.record)
  return content
}

function writableRelation({ field, relation }: Attribute, may: Permissions): Relation | undefined {
  const names = relation?.isNested ? may.nestedRelations : may.settableRelations
  return !field && relation && names?.includes(relation.name) ? relation : undefined
}

async function forCreating(ctx: HttpContext, model: ModelDescription, attributes: Attribute[]) {
  const may = await permissionsOn(ctx, model)
  if (!may.create) throw new E_FORBIDDEN(t('form.mayNotCreate', { name: singular(model) }))

  const content = new FormContent()
  for (const attribute of attributes) {
    const relation = writableRelation(attribute, may)
    if (!relation) content.parts.push(...inputsForNew([attribute], may))
    else if (isEditedInRows(relation)) content.parts.push(await FormRows.of(ctx, relation))
    else content.parts.push(withValue(attribute, []))
  }
  return content
}

async function forEditing(
  ctx: HttpContext,
  model: ModelDescription,
  attributes: Attribute[],
  key: string
) {
  const records = recordsOf(ctx, model)
  const plain = await records.read(key)
  const may = await records.permissions(key)
  if (!may.update) throw new E_FORBIDDEN(t('form.mayNotChange', { name: singular(model) }))

  const include = []
  for (const relation of attributes.flatMap((one) => writableRelation(one, may) ?? [])) {
    if (isEditedInRows(relation) && (await FormRows.fit(ctx, relation, key)))
      include.push(relation.name)
  }
  const content = new FormContent()
  const record = (content.record =
    include.length > 0 ? await records.read(key, { include }) : plain)

  for (const attribute of attributes) {
    const relation = writableRelation(attribute, may)
    const keys = relation && !isEditedInRows(relation) && (await linkedKeys(ctx, relation, key))
    if (!relation) content.parts.push(...editableInputs([attribute], record, may))
    else if (include.includes(relation.name))
      content.parts.push(await FormRows.of(ctx, relation, record))
    else if (keys) content.parts.push(withValue(attribute, keys))
    else content.tooLarge.push(attribute)
  }
  return content
}

async function linkedKeys(ctx: HttpContext, { owner, name, target }: Relation, key: string) {
  const options = { fields: await labelFields(ctx, target), perPage: settings().limits.maxPerPage }
  const keys: string[] = []

  for (let cursor: string | null = ''; cursor !== null;) {
    const page: unknown = await recordsOf(ctx, owner).related(key, name, { ...options, cursor })
    keys.push(...(page as CursorPage).records.map(keyOf))
    if (keys.length > MAX_LINKS) return undefined
    cursor = (page as CursorPage).nextCursor
  }
  return keys.sort()
}
