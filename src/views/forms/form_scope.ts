import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import { findHttpContext } from '../context.js'
import { onLateContent } from './boundaries.js'
import { findRefill, type Refill } from './refill.js'

/** What a field needs to know of the form around it. */
export interface FormScope {
  id: string
  refill?: Refill
  /** The key of the first field that has an error. */
  firstInvalid?: string
}

export interface FieldScope extends FormScope {
  key: string
  /** How many earlier fields of the form have this key, as in a list of `tags[]` inputs. */
  occurrence: number
}

interface ScopedField {
  key: string
  /** If not, the form shows them. */
  showsErrors: boolean
  render: (scope: FieldScope) => string
}

// Random, so that no text in a page can pass for a marker.
const MARK = `field-${randomUUID().slice(0, 8)}`
const MARKED_FIELD = new RegExp(`<!--${MARK}:(\\d+)-->.*?<!--/${MARK}-->`, 'gs')

const fieldsByRequest = new WeakMap<HttpContext, ScopedField[]>()

/**
 * Kita renders children before their parent, so a field cannot ask which form it is in. It renders
 * as if it stood alone, between markers, and a `<Form>` that finds the markers renders it again.
 */
export function scopedField(field: ScopedField): JSX.Element {
  const ctx = findHttpContext()
  const alone = { id: 'field', key: field.key, occurrence: 0 }
  if (!ctx) return field.render(alone)

  const fields = fieldsByRequest.get(ctx) ?? []
  fieldsByRequest.set(ctx, fields)

  // Only the post of a plain `<form>` can be about a field that stands in no `<Form>`.
  const found = findRefill(ctx)
  const refill = found?.formId === undefined ? found : undefined
  const html = field.render({ ...alone, refill, firstInvalid: refill?.errors[0]?.field })
  return `<!--${MARK}:${fields.push(field) - 1}-->${html}<!--/${MARK}-->`
}

/** The keys of the fields in a form's content that show their own errors, in order. */
export function fieldKeysIn(html: string): string[] {
  const fields = Array.from(html.matchAll(MARKED_FIELD), ([, index]) => fieldAt(index))
  return fields.flatMap((field) => (field?.showsErrors ? field.key : []))
}

/** Renders the fields of a form as its own, and those that its boundaries bring later too. */
export function renderFieldsIn(
  html: string,
  scope: FormScope,
  counts = new Map<string, number>()
): string {
  onLateContent(html, (late) => renderFieldsIn(late, scope, counts))

  return html.replace(MARKED_FIELD, (alone, index) => {
    const field = fieldAt(index)
    if (!field) return alone

    const occurrence = counts.get(field.key) ?? 0
    counts.set(field.key, occurrence + 1)
    return field.render({ ...scope, key: field.key, occurrence })
  })
}

function fieldAt(index: string): ScopedField | undefined {
  const ctx = findHttpContext()
  return ctx && fieldsByRequest.get(ctx)?.[Number(index)]
}
