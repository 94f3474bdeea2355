import { hash } from 'node:crypto'
import app from '@adonisjs/core/services/app'
import Joi from 'joi'
import type { Input } from './inputs.js'
import { refusal } from './refusals.js'

/** The hidden field that holds a form's baseline. */
export const BASELINE = '_baseline'

/**
 * What a form knows of each of its inputs, as digests. `shown` is of what the control held, and
 * tells whether the person changed it. `stored` is of the record's value, and tells whether
 * somebody else did.
 */
export type Baseline = Map<string, Marks>
export type Marks = [shown: string, stored: string]

const digestSchema = Joi.string().required()
const schema = Joi.array().items(
  Joi.array().ordered(
    Joi.string().required(),
    Joi.array().ordered(digestSchema, digestSchema).required()
  )
)

const digest = (value: unknown) =>
  hash('sha256', JSON.stringify(value ?? null), 'base64url').slice(0, 11)

/** The same for any two texts that differ only by their way through a browser. */
export function digestTexts({ field }: Input, texts: string[], multipart: boolean): string {
  // Only a multipart body cannot be read as it was sent.
  const isTrimmed = multipart && app.config.get('bodyparser.multipart.trimWhitespaces') !== false

  const settled = texts.map((text) => {
    if (field?.kind === 'dateTime') return String(field.fromText(text))
    const lines = text.replaceAll(/\r\n?/g, '\n').replaceAll('\0', '\uFFFD').toWellFormed()
    return isTrimmed ? lines.trim() : lines
  })
  return digest(settled.sort())
}

export function marksOf(input: Input, multipart: boolean): Marks {
  return [digestTexts(input, input.texts, multipart), digest(input.value)]
}

export function baselineOf(inputs: Input[], multipart: boolean): Baseline {
  return new Map(inputs.map((input) => [input.name, marksOf(input, multipart)]))
}

export function writeBaseline(baseline: Baseline): string {
  return Buffer.from(JSON.stringify([...baseline])).toString('base64url')
}

export function readBaseline(text: string): Baseline {
  try {
    const entries: unknown = JSON.parse(Buffer.from(text, 'base64url').toString())
    Joi.assert(entries, schema)
    return new Map(entries as [string, Marks][])
  } catch {
    throw refusal(422, [{ field: '', message: 'This form is damaged. Please reload the page.' }])
  }
}
