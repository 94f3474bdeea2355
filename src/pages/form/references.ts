/*
 * A belongs-to with a foreign key of several columns is one control in a form, in place of a control
 * for each column.
 */
import type { HttpContext } from '@adonisjs/core/http'
import type { Field, ModelDescription, PlainRecord, Relation } from '../../resources/internal.js'
import { type Attribute, attributesNamed, isCompositeReference } from '../records/attributes.js'
import { keyOf, labelFields, permissionsOn, recordsOf } from '../records/record.js'
import { canChoose } from '../records/search.js'
import { type FormInput, withValue } from './inputs.js'
import { KeyChooser } from './key_chooser.js'

/** Adds the fields of each such relation that is named without them. */
export function withForeignKeys(model: ModelDescription, attributes: Attribute[]): Attribute[] {
  const named = new Set(attributes.map(({ name }) => name))
  return attributes.flatMap((attribute) => {
    const fields = isCompositeReference(attribute) ? attribute.relation!.foreignKeys : []
    const missing = fields.map(({ name }) => name).filter((name) => !named.has(name))
    for (const name of missing) named.add(name)
    return missing.length > 0 ? [...attributesNamed(model, missing), attribute] : attribute
  })
}

/**
 * Puts a control for each such relation among the attributes in place of the inputs of its fields.
 *
 * @param parts Anything in them other than an input is left as it is.
 */
export async function withReferences<Part extends object>(
  ctx: HttpContext,
  attributes: Attribute[],
  parts: (Part | FormInput)[],
  record?: PlainRecord
): Promise<(Part | FormInput)[]> {
  const inputs = parts.filter((part): part is FormInput => 'member' in part)
  const replacements = new Map<object, FormInput[]>()

  for (const attribute of attributes.filter(isCompositeReference)) {
    const replaced = inputs.filter((input) => isSetByChoice(attribute.relation!, input))
    const fields = replaced.map(({ field }) => field!)
    const input = fields.length > 0 && (await inputFor(ctx, attribute, fields, record))
    if (!input) continue
    for (const one of replaced) replacements.set(one, replacements.get(one) ?? [])
    replacements.get(replaced.at(-1)!)!.push(input)
  }
  return parts.flatMap<Part | FormInput>((part) => replacements.get(part) ?? [part])
}

/** If the choice may be empty, a part that has a meaning without it keeps its own control. */
function isSetByChoice({ linkFields }: Relation, { field, relation }: FormInput): boolean {
  if (!field || !linkFields.includes(field)) return false
  return linkFields.some(({ nullable }) => nullable) ? field.nullable && !relation : true
}

async function inputFor(
  ctx: HttpContext,
  attribute: Attribute,
  fields: Field[],
  record?: PlainRecord
): Promise<FormInput | undefined> {
  const relation = attribute.relation!
  const { owner, target, name, linkFields } = relation
  if (!(await canChoose(ctx, relation))) return undefined

  const [may, { readable }] = [await permissionsOn(ctx, owner), await permissionsOn(ctx, target)]
  const follows = may.read && may.relations.includes(name)
  const confirms = follows && target.primaryKey.names.every((part) => readable.includes(part))
  const chooser = new KeyChooser(relation, fields, confirms && fields.length < linkFields.length)

  let value = record && chooser.valueIn(record)
  if (record && value === undefined) {
    // A part is hidden, such as a tenant's.
    if (!follows) return undefined
    const options = { fields: await labelFields(ctx, target) }
    const related: unknown = await recordsOf(ctx, owner).related(keyOf(record), name, options)
    value = related ? keyOf(related) : null
  }
  return { ...withValue({ ...attribute, field: chooser.field }, value), chooser }
}
