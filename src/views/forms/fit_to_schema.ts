import is from '@adonisjs/core/helpers/is'
import type { Description, Schema } from 'joi'

const LOCAL_DATE_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+$/

const descriptions = new WeakMap<Schema, Description>()

/** Forms know only text: this gives blanks, unticked boxes and lone values the schema's meaning. */
export function fitToSchema(input: Record<string, unknown>, schema: Schema): unknown {
  if (!descriptions.has(schema)) descriptions.set(schema, schema.describe())
  return fit(input, descriptions.get(schema)!)
}

function fit(value: unknown, description: Description): unknown {
  const { type, keys, items } = description

  if (value === undefined) return absent(description)
  if (value === '' || value === null) return blank(description)

  if (type === 'array') {
    const list = [value].flat().filter((item) => item !== '' && item !== null)
    return items?.length === 1 ? list.map((item) => fit(item, items[0])) : list
  }
  if (type === 'object' && keys && is.plainObject(value)) {
    const fitted = Object.entries<Description>(keys).map(([key, of]) => [key, fit(value[key], of)])
    const entries = Object.entries({ ...value, ...Object.fromEntries(fitted) })
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
  }
  // Joi would read a time without a zone in the server's own.
  if (type === 'date' && typeof value === 'string' && LOCAL_DATE_TIME.test(value)) {
    return `${value}Z`
  }
  return value
}

/** A browser sends nothing for an unticked box, or for a list with nothing chosen. */
function absent({ type, flags }: Description): unknown {
  const { presence } = (flags ?? {}) as { presence?: string }
  if (presence === 'forbidden') return undefined
  if (type === 'boolean') return false
  return type === 'array' && presence !== 'required' ? [] : undefined
}

function blank(description: Description): unknown {
  const allowed: unknown[] = description.allow ?? []
  if (allowed.includes('')) return ''
  if (allowed.includes(null)) return null
  return description.type === 'array' ? absent(description) : undefined
}
