import Joi from 'joi'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { filterProblem, type ModelDescription } from '../../resources/internal.js'
import { attributesNamed, checkNames, isCompositeReference } from '../records/attributes.js'
import { attributeName } from '../records/field_sections.js'
import { isSecret } from '../records/text.js'
import { totalsNamed } from '../table/totals.js'
import type { ListView, PagesOptions, ResourcePagesDefinition } from './options.js'

const names = Joi.array().items(Joi.string())

const VIEW = Joi.alternatives(
  Joi.string(),
  Joi.object({
    filter: Joi.string(),
    where: Joi.object(),
    sort: Joi.string(),
    columns: names.min(1),
    count: Joi.boolean(),
  })
)

/** The shapes of the options that arrange a resource's pages. */
export const ARRANGING_OPTIONS = {
  group: Joi.string(),
  sections: Joi.object().pattern(Joi.string(), names.min(1)),
  filters: names.unique(),
  views: Joi.object().pattern(
    Joi.string(),
    Joi.alternatives().conditional(Joi.function(), { then: Joi.any(), otherwise: VIEW })
  ),
  totals: names.unique(),
}

/** Checks those options against the model, once that is loaded. */
export function checkArrangement(model: ModelDescription, definition: ResourcePagesDefinition) {
  const { sections = {}, filters = [], views = {}, totals = [], fields, columns } = definition
  const fail = (problem: string) => {
    throw new E_INVALID_DECLARATION(`The pages of ${model.name}`, problem)
  }
  const isAmong = (list: readonly string[], name: string) =>
    list.some((one) => attributeName(model, one) === attributeName(model, name))

  const placed = Object.values(sections).flat()
  checkNames(model, placed, definition.render)
  for (const [index, name] of placed.entries()) {
    if (isAmong(placed.slice(0, index), name)) fail(`"${name}" is in sections twice. Remove one`)
    if (fields && !isAmong(fields, name)) fail(`"${name}" is in sections. Add it to fields too`)
  }

  for (const attribute of attributesNamed(model, filters)) {
    const { name, field, relation } = attribute
    const hasControl = field
      ? field.queryable && field.supports('equality') && !isSecret(field)
      : relation?.pivot || isCompositeReference(attribute)
    if (!hasControl) fail(`"${name}" has no filter control. Remove it from filters, or use a view`)
  }

  for (const [name, view] of Object.entries(views)) {
    const problem = typeof view !== 'function' && viewProblem(model, definition, view)
    if (problem) fail(`the view "${name}" is wrong: ${problem}`)
  }

  for (const { field } of totalsNamed(model, totals)) {
    if (columns && !columns.includes(field.name))
      fail(`"${field.name}" is in totals. Add it to columns too`)
  }
}

/** A view that a function gives is checked when it is used. */
export function viewProblem(
  model: ModelDescription,
  { render }: ResourcePagesDefinition,
  view: string | ListView
): string | undefined {
  const { error } = VIEW.validate(view, { convert: false })
  if (error) return error.message

  const { filter, where, sort, columns = [] } = typeof view === 'string' ? { filter: view } : view
  checkNames(model, columns, render)
  return filterProblem(model, { filter, where, sort })
}

export const hasOwnMiddleware = ({ middleware }: ResourcePagesDefinition): boolean =>
  [middleware ?? []].flat().length > 0

export function checkSearch(
  { search }: PagesOptions,
  definitions: Record<string, ResourcePagesDefinition>
): void {
  const known = Object.keys(definitions)
  for (const name of Array.isArray(search) ? search : []) {
    const problem = known.includes(name)
      ? hasOwnMiddleware(definitions[name]) &&
        `"${name}" has its own middleware, which the search would not run. Remove it from search`
      : `search names "${name}", which is no resource. Use one of ${known.join(', ')}`
    if (problem) throw new E_INVALID_DECLARATION('router.resourcefulPages', problem)
  }
}
