import type { HttpContext } from '@adonisjs/core/http'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { currentLocale, humanize } from '../../i18n/index.js'
import {
  type Field,
  type ModelDescription,
  type Relation,
  type ShapeOptions,
  titleOf,
} from '../../resources/internal.js'
import type { Renderers } from '../routing/options.js'
import { labelFields, permissionsOn } from './record.js'

/** A field or relation as the pages show it. A foreign key and its relation are one attribute. */
export interface Attribute {
  name: string
  label: string
  field?: Field
  relation?: Relation
}

/** A belongs-to with a foreign key of several columns is an attribute beside those of its fields. */
export const isCompositeReference = ({ relation }: Pick<Attribute, 'relation'>): boolean =>
  relation?.kind === 'belongsTo' && relation.ownColumns.length > 1

/** Every attribute of a model, whoever is asking: its fields first, then its other relations. */
function allAttributesOf({ fields, relations }: ModelDescription): Attribute[] {
  const all = [...relations.values()]
  const ofFields = [...fields.values()].map((field) => {
    const relation = all.find(({ foreignKey }) => foreignKey === field)
    const label = titleOf(relation && !field.docs.title ? relation : field)
    return { name: field.name, label, field, relation }
  })
  const ofRelations = all
    .filter(({ foreignKey }) => !foreignKey)
    .map((relation) => ({ name: relation.name, label: titleOf(relation), relation }))

  // A relation with several columns follows the last of them.
  const lastOf = ({ relation }: Attribute) =>
    ofFields.findLast(({ field }) => relation!.foreignKeys.includes(field))
  const after = Map.groupBy(ofRelations, lastOf)
  return [
    ...ofFields.flatMap((one) => [one, ...(after.get(one) ?? [])]),
    ...(after.get(undefined) ?? []),
  ]
}

/** The attributes that pages show unless they are told which. The time of deletion is empty outside the bin. */
export function attributesOf(model: ModelDescription): Attribute[] {
  const { softDelete } = model.options
  return allAttributesOf(model).filter(({ field }) => !field || field.property !== softDelete)
}

/** The entry for an attribute, which may be under the name of its field or of its relation. */
export function entryFor<Entry>(
  entries: Record<string, Entry> | undefined,
  { name, relation }: Attribute
): Entry | undefined {
  return Object.entries(entries ?? {}).find(([key]) => key === name || key === relation?.name)?.[1]
}

/** Rejects unknown names. A name that exists only in `render` is a custom attribute. */
export function checkNames(model: ModelDescription, names: readonly string[], render = {}): void {
  const known = [...model.fields.keys(), ...model.relations.keys(), ...Object.keys(render)]
  const unknown = names.find((name) => !known.includes(name))
  if (unknown === undefined) return
  throw new E_INVALID_DECLARATION(
    `The pages of ${model.name}`,
    `"${unknown}" is no field or relation. Use one of ${known.join(', ')}`
  )
}

export function attributesNamed(
  model: ModelDescription,
  names: readonly string[],
  render?: Renderers
): Attribute[] {
  checkNames(model, names, render)
  const all = allAttributesOf(model)
  return names.map(
    (name) =>
      all.find((one) => one.name === name || one.relation?.name === name) ?? {
        name,
        label: currentLocale().text(humanize(name), `models.${model.name}.fields.${name}`),
      }
  )
}

/** Leaves out what the viewer may not read. A relation that they may not follow shows its key. */
export async function readableAmong(
  ctx: HttpContext,
  model: ModelDescription,
  attributes: Attribute[]
): Promise<Attribute[]> {
  const { readable, relations } = await permissionsOn(ctx, model)

  return attributes.flatMap((attribute) => {
    const { field, relation } = attribute
    const follows = relation && relations.includes(relation.name)
    const shows = field ? readable.includes(field.name) : follows || !relation
    return shows ? [{ ...attribute, relation: follows ? relation : undefined }] : []
  })
}

/** The `fields` and `include` for these attributes: related labels, and no unused binary fields. */
export async function shapeFor(
  ctx: HttpContext,
  model: ModelDescription,
  attributes: Attribute[]
): Promise<Record<keyof ShapeOptions, string[]>> {
  const { readable } = await permissionsOn(ctx, model)
  const isShown = (name: string) => attributes.some((attribute) => attribute.name === name)
  const fields = readable.filter(
    (name) => model.fields.get(name)!.kind !== 'binary' || isShown(name)
  )

  const relations = attributes.flatMap(({ relation }) => relation ?? [])
  for (const { name, target } of relations) {
    const labels = await labelFields(ctx, target)
    fields.push(...labels.map((label) => `${name}.${label}`))
  }
  return { fields, include: relations.map(({ name }) => name) }
}
