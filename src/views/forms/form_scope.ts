import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import { findHttpContext } from '../context.js'
import { findRefill, type Refill } from './refill.js'

/** What a field needs to know of the form around it. */
export interface FormScope {
  id: string
  refill?: Refill
  /** The key of the first field that has an error. */
  firstInvalid?: string
}

interface ScopedField {
  /** Set if the field shows its own errors. */
  key?: string
  render: (scope: FormScope) => string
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
  if (!ctx) return field.render({ id: 'field' })

  const fields = fieldsByRequest.get(ctx) ?? []
  fieldsByRequest.set(ctx, fields)

  const found = findRefill(ctx)
  const refill = found?.formId === undefined ? found : undefined
  const html = field.render({ id: 'field', refill, firstInvalid: refill?.errors[0]?.field })
  return `<!--${MARK}:${fields.push(field) - 1}-->${html}<!--/${MARK}-->`
}

/** The keys of the fields in a form's content, in order. */
export function fieldKeysIn(html: string): string[] {
  return [...html.matchAll(MARKED_FIELD)].flatMap(([, index]) => fieldAt(index)?.key ?? [])
}

export function renderFieldsIn(html: string, scope: FormScope): string {
  return html.replace(MARKED_FIELD, (alone, index) => fieldAt(index)?.render(scope) ?? alone)
}

function fieldAt(index: string): ScopedField | undefined {
  const ctx = findHttpContext()
  return ctx && fieldsByRequest.get(ctx)?.[Number(index)]
}
