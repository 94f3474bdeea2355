import Joi from 'joi'
import { printedFormOf } from '../../lucid/index.js'
import { compact, type DataType, type Kind } from './kind.js'
import { string } from './string.js'

/** MySQL gives a `bit(5)` as one byte. */
function bytesText(bytes: Uint8Array, { sqlType = '' }: DataType): string {
  const width = /^bit\((\d+)\)/i.exec(sqlType)?.[1]
  if (!width) return `0x${Buffer.from(bytes).toString('hex')}`
  const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
  return bits.join('').slice(-Number(width))
}

function toText(value: unknown, type: DataType): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof Uint8Array) return bytesText(value, type)
  return printedFormOf(value!) ?? JSON.stringify(value)
}

/** A type that only the database understands, such as an interval, as the text that it prints. */
export const native: Kind = {
  options: { sqlType: Joi.string() },
  expected: 'text',
  schema: (type) => string.schema({ ...type, minLength: 1 }),
  jsonSchema: ({ sqlType }) =>
    compact({ type: 'string', description: sqlType && `The database type ${sqlType}, as text.` }),
  fromText: (text) => text,
  toJson: toText,
  toModel: toText,
  toDatabase: (value) => value,
}
