import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import { t } from '../../i18n/index.js'
import { splitKey } from '../../lucid/index.js'
import {
  describeModel,
  idOfInstance,
  keyText,
  type ModelDescription,
  originOf,
  type Permissions,
  type PlainRecord,
  type Resource,
  sharingRules,
} from '../../resources/internal.js'
import { capitalize, singular, truncate, valueText } from './text.js'

const permissionsCache = new WeakMap<HttpContext, Map<ModelDescription, Promise<Permissions>>>()

/** `resource()` for a model that is known only at run time. */
export function recordsOf(ctx: HttpContext, { Model }: ModelDescription): Resource {
  return sharingRules(Model, ctx)
}

/** The viewer's permissions on a model, cached so that its rules run once per request. */
export function permissionsOn(ctx: HttpContext, model: ModelDescription): Promise<Permissions> {
  const known = permissionsCache.get(ctx) ?? new Map<ModelDescription, Promise<Permissions>>()
  permissionsCache.set(ctx, known)
  if (!known.has(model)) known.set(model, recordsOf(ctx, model).permissions())
  return known.get(model)!
}

const MAX_LABEL_LENGTH = 80

/** The model, and the text of the key, of a record from `resource()`, or of a Lucid row. */
export function identify(record: object): { model: ModelDescription; key: string } {
  const origin = originOf(record)
  if (origin) return { model: origin.model, key: keyText(origin.key) }

  const key = '$primaryKeyValue' in record ? idOfInstance(record as LucidRow) : undefined
  if (key === undefined) {
    throw new TypeError('"of" takes a saved row, or a record just as resource() returned it')
  }
  return { model: describeModel(record.constructor as LucidModel), key: keyText(key) }
}

export const keyOf = (record: object): string => identify(record).key

/** The text of a key as people read it, without percent-encoding. */
export function keyLabel({ primaryKey }: ModelDescription, key: string): string {
  return splitKey(key, primaryKey.fields.length)?.join(',') ?? key
}

/** A record's display name: its label fields, or else its model and key. */
export function labelOf(record: PlainRecord): string {
  const { model, key } = identify(record)
  const parts = model.labels.map((field) => valueText(field, record[field.name]))
  const text = parts.join(' ').replaceAll(/\s+/g, ' ').trim()
  const isNumbered = model.labels.every((field) => model.primaryKey.has(field) && field.isNumeric)
  if ((text && !isNumbered) || !model.hasKey) return truncate(text, MAX_LABEL_LENGTH)
  return t('values.numbered', { name: capitalize(singular(model)), key: keyLabel(model, key) })
}

/** The `fields` needed to label a record. */
export async function labelFields(ctx: HttpContext, model: ModelDescription): Promise<string[]> {
  const { readable } = await permissionsOn(ctx, model)
  const needed = [...model.labels, ...model.primaryKey.fields].map(({ name }) => name)
  return readable.filter((name) => needed.includes(name))
}
