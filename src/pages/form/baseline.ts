import { hash } from 'node:crypto'
import app from '@adonisjs/core/services/app'
import Joi from 'joi'
import { t } from '../../i18n/index.js'
import { formError } from './form_errors.js'
import type { FormInput } from './inputs.js'

/** The hidden field that holds a form's baseline. */
export const BASELINE = '_baseline'

export const baselineId = (formId: string): string => `${formId}-baseline`

/**
 * Two digests for each input of a rendered form. `shown` covers the control's text, and detects the
 * user's edits. `stored` covers the record's value, and detects other users' edits.
 */
export type Baseline = Map<string, Digests>
type Digests = [shown: string, stored: string]

const digestSchema = Joi.string().required()
const schema = Joi.array().items(
  Joi.array().ordered(
    Joi.string().required(),
    Joi.array().ordered(digestSchema, digestSchema).required()
  )
)

const digest = (value: unknown) =>
  hash('sha256', JSON.stringify(value ?? null), 'base64url').slice(0, 11)

/** Hashes texts, ignoring the changes that a browser or the body parser makes to them. */
export function digestTexts({ field }: FormInput, texts: string[], multipart: boolean): string {
  // The body parser may have trimmed a multipart body. Other bodies are read as sent.
  const isTrimmed = multipart && app.config.get('bodyparser.multipart.trimWhitespaces') !== false

  const settled = texts.map((text) => {
    if (field?.kind === 'dateTime') return String(field.fromText(text))
    const lines = text.replaceAll(/\r\n?/g, '\n').replaceAll('\0', '\uFFFD').toWellFormed()
    return isTrimmed ? lines.trim() : lines
  })
  return digest(settled.sort())
}

export function digestsOf(input: FormInput, multipart: boolean): Digests {
  return [digestTexts(input, input.texts, multipart), digest(input.value)]
}

export function baselineOf(inputs: FormInput[], multipart: boolean): Baseline {
  return new Map(inputs.map((input) => [input.member, digestsOf(input, multipart)]))
}

export function writeBaseline(baseline: Baseline): string {
  return Buffer.from(JSON.stringify([...baseline])).toString('base64url')
}

export function readBaseline(text: string): Baseline {
  try {
    const entries: unknown = JSON.parse(Buffer.from(text, 'base64url').toString())
    Joi.assert(entries, schema)
    return new Map(entries as [string, Digests][])
  } catch {
    throw formError(422, [{ field: '', message: t('form.damaged') }])
  }
}
