import Joi from 'joi'
import type { Kind } from './kind.js'

const WORDS = new Map([
  ['true', true],
  ['t', true],
  ['1', true],
  ['false', false],
  ['f', false],
  ['0', false],
])

const fromText = (text: string) => WORDS.get(text.toLowerCase())

/** SQLite and MySQL give 0 and 1, and MySQL gives a BIT(1) as one byte. */
function toBoolean(value: unknown): boolean {
  if (typeof value === 'string') return fromText(value) ?? value !== ''
  return value instanceof Uint8Array ? value[0] !== 0 : Boolean(value)
}

export const boolean: Kind = {
  options: {},
  expected: 'true or false',
  schema: () => Joi.boolean().strict(),
  jsonSchema: () => ({ type: 'boolean' }),
  fromText,
  toJson: toBoolean,
  toModel: toBoolean,
  toDatabase: toBoolean,
}
