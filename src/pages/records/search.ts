import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../../config/index.js'
import {
  equalsFilter,
  keyFilter,
  labelFilter,
  type ModelDescription,
  phrase,
  type PlainRecord,
  type Relation,
} from '../../resources/internal.js'
import { MAX_COUNTED } from './counts.js'
import { keyLabel, keyOf, labelFields, labelOf, permissionsOn, recordsOf } from './record.js'
import { isolated } from './text.js'

const MAX_CHOICES = 30
const FIRST_PART_ROWS = 20_000
export const MAX_SEARCH_LENGTH = 200

export interface Choice {
  value: string
  label: string
}

export interface Choices {
  choices: Choice[]
  /** False if more records match than were returned. */
  isComplete: boolean
  /** Set if only the first part of a large table was searched. */
  isPartial?: boolean
}

/** Whether the viewer can be offered the records at the end of a relation, by their keys. */
export async function canChoose(ctx: HttpContext, relation: Relation): Promise<boolean> {
  const { target, targetColumns, many } = relation
  const { list } = await permissionsOn(ctx, target)
  return list && (many || target.primaryKey.consistsOf(targetColumns))
}

/**
 * The first records in the order of their labels, or of their keys if there are too many to sort.
 * An exact match of the search comes first. A search may read every row, so `quick` keeps it to the
 * first part of a large table.
 */
export async function findChoices(
  ctx: HttpContext,
  model: ModelDescription,
  search = '',
  { quick = false } = {}
): Promise<Choices> {
  const { queryable } = await permissionsOn(ctx, model)
  const sortable = model.labels.filter((one) => one.comparable && queryable.includes(one.name))
  const records = recordsOf(ctx, model)
  const fields = await labelFields(ctx, model)
  const perPage = Math.min(MAX_CHOICES, settings().limits.maxPerPage)
  // A page that is not full needs no count.
  const { exceedsTotal: isLarge } = await records.list({ fields, perPage, countUpTo: MAX_COUNTED })
  const options = {
    fields,
    sort: isLarge ? [] : sortable.map(({ name }) => name),
    perPage,
    cursor: '',
  }
  const text = search.trim().slice(0, MAX_SEARCH_LENGTH)
  const part = quick && isLarge && text ? await firstPartFilter(ctx, model) : undefined
  const list = (filter: string) =>
    records.list({ ...options, filter: part ? `(${filter}) AND ${part}` : filter })

  const exactFilter = text && exactMatchFilter(model, text, queryable)
  const words = searchFor(text, model, queryable)
  const found = await list(exactFilter ? `(${words}) OR ${exactFilter}` : words)
  const isComplete = !found.nextCursor

  // A search that found everything has read the whole table, which once is enough.
  let exact: PlainRecord[] = []
  if (exactFilter && isComplete)
    exact = await records.findMany(found.records.map(keyOf), { fields, filter: exactFilter })
  else if (exactFilter) ({ records: exact } = await list(exactFilter))
  const choices = toChoices(model, [...exact, ...found.records])
  return part ? { choices, isComplete: false, isPartial: true } : { choices, isComplete }
}

/** A filter for the first rows by key, which its index can serve. */
async function firstPartFilter(
  ctx: HttpContext,
  model: ModelDescription
): Promise<string | undefined> {
  const { queryable } = await permissionsOn(ctx, model)
  const [field] = model.primaryKey.fields
  if (!field?.comparable || !queryable.includes(field.name)) return undefined

  const options = { fields: [field.name], page: FIRST_PART_ROWS, perPage: 1, countUpTo: 1 }
  const { records } = await recordsOf(ctx, model).list(options)
  const last = String(records[0]?.[field.name] ?? '')
  const canAsk = last && equalsFilter(field, last, queryable)
  return canAsk ? `${field.name}:<=${phrase(last)}` : undefined
}

const firstChoicesCache = new WeakMap<HttpContext, Map<ModelDescription, Promise<Choices>>>()

/** The choices before any search. They are read once per request, since each row of a form offers them. */
export function firstChoices(ctx: HttpContext, model: ModelDescription): Promise<Choices> {
  const known = firstChoicesCache.get(ctx) ?? new Map<ModelDescription, Promise<Choices>>()
  firstChoicesCache.set(ctx, known)
  if (!known.has(model)) known.set(model, findChoices(ctx, model))
  return known.get(model)!
}

export function exactMatchFilter(
  model: ModelDescription,
  text: string,
  queryable: string[]
): string {
  const byKey = keyFilter(model, text.replace(/^#/, ''), queryable)
  return [byKey, labelFilter(model, text, queryable)].filter(Boolean).join(' OR ')
}

/** The choices with these keys. A record that the viewer cannot see is labelled with its key. */
export async function choicesOf(
  ctx: HttpContext,
  model: ModelDescription,
  keys: string[]
): Promise<Choice[]> {
  if (keys.length === 0) return []

  const fields = await labelFields(ctx, model)
  const found = toChoices(model, await recordsOf(ctx, model).findMany(keys, { fields }))
  return mergeChoices(
    found,
    keys.map((value) => ({ value, label: `#${keyLabel(model, value)}` }))
  )
}

/** Keeps the first choice of each value. */
export function mergeChoices(...lists: Choice[][]): Choice[] {
  return [...Map.groupBy(lists.flat(), ({ value }) => value).values()].map(([first]) => first)
}

/** Records of the same name are told apart by their keys. */
function toChoices(model: ModelDescription, records: PlainRecord[]): Choice[] {
  const choices = mergeChoices(records.map((one) => ({ value: keyOf(one), label: labelOf(one) })))
  const byLabel = Map.groupBy(choices, ({ label }) => label)
  return choices.map(({ value, label }) => ({
    value,
    label: isolated(
      byLabel.get(label)!.length > 1 ? `${label} (#${keyLabel(model, value)})` : label
    ),
  }))
}

/** A value that matches any text which holds this one, in any case. */
export function containing(text: string): string {
  return `*${text.replaceAll(/[^\p{L}\p{N}]/gu, '\\$&')}*`
}

/** The words of a search, and its phrases in quotes. */
export function termsOf(text: string): string[] {
  return [...new Set(text.matchAll(/"([^"]+)"|\S+/g).map(([word, quoted]) => quoted ?? word))]
}

/** Like `searchFor`, but also finds the record whose key is the text, with or without a `#`. */
export function searchWithKey(text: string, model: ModelDescription, queryable: string[]): string {
  const id = text.replace(/^#/, '')
  const byKey = id && keyFilter(model, id, queryable)
  return [searchFor(text, model, queryable), byKey].filter(Boolean).join(' OR ')
}

/** A filter for the records that hold every word, or every phrase in quotes. */
export function searchFor(text: string, { labels }: ModelDescription, queryable: string[]): string {
  // The filter language searches text only, but a label may have a number or a date in it.
  const others = labels.length > 1 ? labels.filter(({ kind }) => kind !== 'string') : []

  return Array.from(termsOf(text), (term) => {
    const equals = others.flatMap((field) => equalsFilter(field, term, queryable) ?? [])
    return equals.length > 0 ? `(${[phrase(term), ...equals].join(' OR ')})` : phrase(term)
  }).join(' ')
}
