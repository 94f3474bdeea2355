import type { Field } from '../field.js'
import { namesIn } from '../input_checks.js'
import { KINDS } from '../kinds/data_types.js'
import { isJsonKind } from '../kinds/kind.js'
import type { ModelDescription } from '../model_description.js'
import { parseValue } from '../query/keys.js'
import type { FilterOptions } from './options.js'
import { type FilterNode, parseFilter } from './parser.js'
import type { Term } from './scanner.js'

/** What is wrong with conditions that an app has declared, whoever the caller will be. */
export function filterProblem(
  model: ModelDescription,
  { filter = '', where = {}, sort }: FilterOptions & { sort?: string }
): string | undefined {
  try {
    const parsed = parseFilter(filter, model)
    if (parsed) checkNode(model, parsed, '')
    for (const term of namesIn(sort)) requireField(model, term.replace(/^[-+]/, ''))
    for (const [name, values] of Object.entries(where)) {
      const texts = [values].flat().filter((value) => typeof value === 'string')
      checkValues(
        fieldAt(model, name),
        texts.map((text) => ({ text }))
      )
    }
  } catch (error) {
    return (error as Error).message
  }
  return undefined
}

function checkNode(model: ModelDescription, node: FilterNode, prefix: string): void {
  if ('children' in node) return node.children.forEach((child) => checkNode(model, child, prefix))
  if (node.type === 'not') return checkNode(model, node.child, prefix)
  if (node.type === 'search') return

  const path = prefix + node.name.text
  const comparesValue = node.type === 'match' || node.type === 'range'
  const field = comparesValue ? requireField(model, path) : fieldAt(model, path)
  if (node.type === 'related') checkNode(model, node.child, `${path}.`)
  if (node.type === 'match') checkValues(field, [node.value])
  if (node.type === 'range') node.bounds.forEach(({ value }) => checkType(field, value))
}

function requireField(model: ModelDescription, path: string): Field {
  const field = fieldAt(model, path)
  if (field) return field
  throw new Error(`"${path}" is a relation. Name one of its fields after a dot`)
}

/** Returns `undefined` for a path that ends at a relation. */
function fieldAt(model: ModelDescription, path: string): Field | undefined {
  const [name, ...rest] = path.split('.')
  const [field, relation] = [model.fields.get(name), model.relations.get(name)]
  if (relation) return rest.length > 0 ? fieldAt(relation.target, rest.join('.')) : undefined
  if (field?.queryable && (rest.length === 0 || isJsonKind(field.kind))) return field

  const fields = [...model.fields.values()].filter(({ queryable }) => queryable)
  const names = [...fields.map((one) => one.name), ...model.relations.keys()].join(', ')
  throw new Error(`${model.name} cannot be filtered or sorted by "${path}". Use one of ${names}`)
}

type Value = Pick<Term, 'text' | 'pattern'>

function checkValues(field: Field | undefined, values: Value[]): void {
  for (const value of values.filter(({ pattern }) => pattern === undefined)) {
    checkType(field, value)
    const choices = field?.type.enum
    if (!choices || choices.includes(value.text)) continue
    throw new Error(`${field.name} is never "${value.text}". Use one of ${choices.join(', ')}`)
  }
}

function checkType(field: Field | undefined, { text }: Value): void {
  if (!field || isJsonKind(field.kind) || parseValue(field, text) !== undefined) return
  throw new Error(`${field.name} takes ${KINDS[field.kind].expected}, not "${text}"`)
}
