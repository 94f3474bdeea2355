import { Readable } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import type { HttpContext } from '@adonisjs/core/http'
import { DateTime } from 'luxon'
import { E_INVALID_QUERY } from '../../http/index.js'
import { currentLocale, inLocaleOf, t } from '../../i18n/index.js'
import { withoutTimeouts } from '../../lucid/index.js'
import {
  choiceTitle,
  type Field,
  namesIn,
  type PlainRecord,
  type QueryOptions,
  quoted,
  type Resource,
  TimeZone,
} from '../../resources/internal.js'
import { asText, cellOf, plainReader } from './cells.js'
import { BYTE_ORDER_MARK, linesOf, sendDownload } from './file/write.js'
import { labelIn, labelWithKey } from './labels.js'
import { type Reference, type Target, Targets } from './targets.js'

interface ExportOptions extends Omit<QueryOptions, 'include'> {
  /** Writes titles for fields, choices and booleans, and labels for foreign keys. */
  labels?: boolean
}

interface ExportColumn {
  header: string
  cellFor(record: PlainRecord): string
  /** The related record that it shows. */
  reference?: Reference
}

/** Streams all pages of `list` as CSV. Query and access errors are thrown before it starts. */
async function exportCsv(
  ctx: HttpContext,
  records: Resource,
  { labels, ...options }: ExportOptions
): Promise<Readable> {
  await records.check(options)
  const permissions = await records.permissions()
  const fields = fieldsOf(records, options, permissions.readable)
  const zone = TimeZone.named(options.timeZone || currentLocale().timeZone)

  const targets = labels && (await Targets.of(ctx, records.model, permissions))
  const columns = fields.map((field) =>
    targets ? titledColumn(field, zone, targets, fields) : plainColumn(field, zone)
  )
  const query = { ...options, ...shapeFor(fields, columns) }

  async function* text() {
    yield BYTE_ORDER_MARK + linesOf([columns.map(({ header }) => header)])
    for await (const page of records.walk(query) as AsyncIterable<PlainRecord[]>) {
      const cellsOf = (record: PlainRecord) => columns.map(({ cellFor }) => cellFor(record))
      yield inLocaleOf(ctx, () => linesOf(page.map(cellsOf)))
      // With SQLite and a fast client, this loop would never yield to other requests.
      await setImmediate()
    }
  }
  return Readable.from(text(), { objectMode: false })
}

/** Answers with an export, as a download named `<name>.csv`. */
export async function sendCsv(
  ctx: HttpContext,
  records: Resource,
  name: string,
  options: ExportOptions = {}
): Promise<void> {
  sendDownload(ctx, name, await withoutTimeouts(() => exportCsv(ctx, records, options)))
}

function fieldsOf({ model }: Resource, options: ExportOptions, readable: string[]): Field[] {
  const chosen = namesIn(options.fields)
  return (chosen.length > 0 ? chosen : readable).map((name) => {
    const field = model.fields.get(name)
    if (field) return field
    throw new E_INVALID_QUERY(`An export has only the record's own fields, not ${quoted(name)}`)
  })
}

/** Includes the labels of related records, if a column shows any. */
function shapeFor(
  fields: Field[],
  columns: ExportColumn[]
): Pick<QueryOptions, 'fields' | 'include'> {
  const references = columns.flatMap(({ reference }) => reference ?? [])
  if (references.length === 0) return {}
  const labels = references.flatMap(({ relation, by }) =>
    by.map(({ name }) => `${relation.name}.${name}`)
  )
  return {
    fields: [...fields.map(({ name }) => name), ...labels],
    include: references.map(({ relation }) => relation.name),
  }
}

function plainColumn(field: Field, zone: TimeZone): ExportColumn {
  const { name, kind } = field
  return {
    header: name,
    cellFor: (record) =>
      cellOf(field, kind === 'dateTime' ? inZone(record[name], zone) : record[name]),
  }
}

/** With its offset, a time imports as the same instant. One that ISO 8601 cannot express stays in UTC. */
function inZone(value: unknown, zone: TimeZone): unknown {
  if (zone.isUtc || typeof value !== 'string') return value
  const local = DateTime.fromISO(value, { zone: zone.name })
  const fits = Number.isInteger(local.offset) && local.year >= 1 && local.year <= 9999
  return fits ? local.toISO() : value
}

/** A title is used only if an import would read it back as the same field or value. */
function titledColumn(
  field: Field,
  zone: TimeZone,
  targets: Targets,
  fields: Field[]
): ExportColumn {
  const withinOf = ({ reference }: Target) => reference?.within.map(({ own }) => own) ?? []
  const target = targets.all.find(
    (one) =>
      one.field === field &&
      !one.name.includes('.') &&
      withinOf(one).every((part) => fields.includes(part))
  )!
  const header = targets.named(target.title) === target ? asText(target.title) : target.name
  const { reference } = target
  if (reference) {
    // A cell that an import needs to find a record cannot be left ambiguous.
    const withKey =
      targets.model.primaryKey.has(field) || targets.all.flatMap(withinOf).includes(field)
    return { header, reference, cellFor: (record) => relatedCell(record, reference, withKey) }
  }

  const read = plainReader(field)
  const titles: [unknown, string][] =
    field.kind === 'boolean'
      ? [true, false].map((value) => [value, t(value ? 'values.yes' : 'values.no')])
      : (field.type.enum ?? []).map((value) => [value, choiceTitle(field, value)])
  const readsBack = ([value, title]: [unknown, string]) =>
    Reflect.get(read(title), 'value') === value
  const cells = new Map(titles.filter(readsBack).map(([value, title]) => [value, asText(title)]))

  const plain = plainColumn(field, zone)
  return { header, cellFor: (record) => cells.get(record[field.name]) ?? plain.cellFor(record) }
}

/** A record that the caller cannot see, or that has no label, is given as `#12`. */
function relatedCell(record: PlainRecord, reference: Reference, withKey: boolean): string {
  const { relation, link, within, by } = reference
  const key = record[link.own.name]
  if (key == null || key === '') return ''
  const related = record[relation.name] as PlainRecord | null | undefined
  const label =
    related && within.every(({ own }) => record[own.name] != null) && labelIn(related, by)
  if (!label) return `#${key}`
  return asText(withKey ? labelWithKey(label, key) : label)
}
