import type { HttpContext } from '@adonisjs/core/http'
import type { Field, ModelDescription } from '../../resources/internal.js'
import { isLongText } from '../form/field_props.js'
import {
  type Attribute,
  attributesNamed,
  attributesOf,
  isCompositeReference,
  readableAmong,
} from '../records/attributes.js'
import { permissionsOn } from '../records/record.js'
import { isSecret } from '../records/text.js'
import type { Renderers } from '../routing/options.js'
import { totalsNamed } from './totals.js'

const MAX_DEFAULT_COLUMNS = 6

export interface TableColumn extends Attribute {
  /** The `sort` value for this column, if the viewer may sort by it. */
  sort?: string
}

export interface ColumnOptions {
  fields?: readonly string[]
  render?: Renderers
  /** Fields to omit, because they have the same values in every row. */
  without?: readonly Field[]
  /** The default columns include the fields of these. */
  totals?: readonly string[]
}

export async function columnsOf(
  ctx: HttpContext,
  model: ModelDescription,
  { fields, render, without = [], totals }: ColumnOptions
): Promise<TableColumn[]> {
  const wanted = fields ? attributesNamed(model, fields, render) : defaultColumns(model)
  const readable = await readableAmong(ctx, model, wanted)
  const isOmitted = (field: Field) => without.includes(field)
  const shown = readable.filter(({ field, relation }) =>
    field
      ? !isOmitted(field)
      : !isCompositeReference({ relation }) || !relation!.linkFields.every(isOmitted)
  )
  const totalled = totalsNamed(model, totals).map(({ field }) => field)
  const kept = fields || !model.hasKey ? shown : limitColumns(model, shown)

  return Promise.all(
    shown
      .filter((one) => kept.includes(one) || totalled.includes(one.field!))
      .map(async (attribute) => ({
        ...attribute,
        sort: await sortOf(ctx, model, attribute),
      }))
  )
}

/** The label, then the short fields. A key of one column is omitted unless it is also a foreign key. */
function defaultColumns(model: ModelDescription): Attribute[] {
  const all = attributesOf(model)
  // No detail page shows the rest.
  if (!model.hasKey) return all.filter(({ field }) => field)

  const referring = all.filter(isCompositeReference).flatMap(({ relation }) => relation!.linkFields)
  const others = all.filter(({ field, relation }) => {
    if (!field) return isCompositeReference({ relation })
    if (model.labels.includes(field)) return false
    // The related record stands for the parts of its key.
    if (referring.includes(field)) return relation !== undefined
    if (model.primaryKey.has(field)) return model.primaryKey.isComposite || relation !== undefined
    return field.comparable && !isLongText(field) && !isSecret(field)
  })
  const labels = model.labels.flatMap((label) => all.filter(({ field }) => field === label))
  return [...labels, ...others]
}

/** Where there are too many, timestamps go first, and then fields that may be empty. */
function limitColumns({ labels }: ModelDescription, attributes: Attribute[]): Attribute[] {
  const rank = ({ field, relation }: Attribute) => {
    if (field && labels.includes(field)) return 0
    if (field?.declaration.autoCreate || field?.declaration.autoUpdate) return 2
    return field?.nullable && !relation ? 1 : 0
  }
  const [first, ...others] = attributes
  const kept = others.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_DEFAULT_COLUMNS - 1)
  return attributes.filter((one) => one === first || kept.includes(one))
}

async function sortOf(ctx: HttpContext, model: ModelDescription, { field, relation }: Attribute) {
  const { queryable, queryableRelations } = await permissionsOn(ctx, model)

  if (relation && !relation.many && queryableRelations.includes(relation.name)) {
    const { label } = relation.target
    const target = await permissionsOn(ctx, relation.target)
    if (label.comparable && target.queryable.includes(label.name)) {
      return `${relation.name}.${label.name}`
    }
  }
  return field?.comparable && queryable.includes(field.name) ? field.name : undefined
}
