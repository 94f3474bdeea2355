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
    const list = toList(value).filter((item) => item !== '' && item !== null)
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

/** The body parser makes an object of a list once an index passes 20, as in `rows[21][title]`. */
function toList(value: unknown): unknown[] {
  const isNumbered = is.plainObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key))
  return isNumbered ? Object.values(value) : [value].flat()
}

/** A browser sends nothing for an unticked box, or for a list with nothing chosen. */
function absent({ type, flags, keys }: Description): unknown {
  const { presence } = (flags ?? {}) as { presence?: string }
  if (presence === 'forbidden') return undefined
  if (type === 'boolean') return false
  if (type === 'object' && keys) return absentGroup(keys)
  return type === 'array' && presence !== 'required' ? [] : undefined
}

/** Nor for a group that holds only those. */
function absentGroup(keys: Record<string, Description>): unknown {
  const entries = Object.entries(keys).map(([key, of]) => [key, absent(of)])
  const isSilent = entries.length > 0 && entries.every(([, value]) => value !== undefined)
  return isSilent ? Object.fromEntries(entries) : undefined
}

function blank(description: Description): unknown {
  const allowed: unknown[] = description.allow ?? []
  if (allowed.includes('')) return ''
  if (allowed.includes(null)) return null
  return description.type === 'array' ? absent(description) : undefined
}
