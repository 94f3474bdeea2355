import { Refusal } from '../../new/refusal.js'
import type { Variant } from '../model/plan.js'
import { camelCase } from '../names.js'

export interface AttributeType {
  variant: Variant
  options?: Record<string, unknown>
  /** The method of the schema builder that makes its column, and that method's last arguments. */
  column: [method: string, ...sizes: number[]]
}

export const TYPES = {
  string: { variant: 'string', options: { maxLength: 255 }, column: ['string', 255] },
  text: { variant: 'string', column: ['text'] },
  uuid: { variant: 'string', options: { format: 'uuid' }, column: ['uuid'] },
  integer: { variant: 'integer', column: ['integer'] },
  bigint: { variant: 'bigint', column: ['bigInteger'] },
  number: { variant: 'number', column: ['double'] },
  decimal: { variant: 'decimal', options: { precision: 12, scale: 2 }, column: ['decimal', 12, 2] },
  boolean: { variant: 'boolean', column: ['boolean'] },
  date: { variant: 'date', column: ['date'] },
  dateTime: { variant: 'dateTime', column: ['datetime'] },
  binary: { variant: 'binary', column: ['binary'] },
  object: { variant: 'object', column: ['json'] },
  array: { variant: 'array', column: ['json'] },
} satisfies Record<string, AttributeType>

const TYPE_NAMES = [...Object.keys(TYPES), 'belongsTo'] as Attribute['type'][]
const SYNTAX = /^([a-z][\w-]*):(\w+)(?::(\w+))?(\?)?$/i

/** One argument of `make:resource`, such as `paidOn:date?` or `author:belongsTo:User`. */
export interface Attribute {
  name: string
  type: keyof typeof TYPES | 'belongsTo'
  /** The model that a belongs-to leads to. */
  target: string
  nullable: boolean
}

export function parseAttribute(text: string): Attribute {
  const [, name, typeName, target, optional] = SYNTAX.exec(text) ?? []
  if (!name) throw new Refusal(`Cannot read "${text}". Write name:type, as in paidOn:date?`)

  const type = TYPE_NAMES.find((known) => known.toLowerCase() === typeName.toLowerCase())
  if (!type) {
    throw new Refusal(`"${typeName}" in ${text} is no type. Use one of ${TYPE_NAMES.join(', ')}`)
  }
  if (target && type !== 'belongsTo') {
    throw new Refusal(`Only a belongsTo names a model. Remove ":${target}" from ${text}`)
  }
  return { name: camelCase(name), type, target: target ?? name, nullable: Boolean(optional) }
}
