import { isPicture } from '../../api/index.js'
import type { Field, FileRecord, PlainRecord } from '../../resources/internal.js'
import { httpContext } from '../../views/internal.js'
import { Isolated, OptionalLink } from '../layout/components.js'
import type { Renderers } from '../routing/options.js'
import { sectionOf } from '../routing/site.js'
import { badge, fileLink, muted } from '../styles/elements.js'
import { type Attribute, entryFor } from './attributes.js'
import { identify, labelOf } from './record.js'
import { isJson, isSecret, sizeText, truncate, valueText } from './text.js'

const MAX_BRIEF_LENGTH = 80
const TONES = 5

interface ValueProps {
  of: Attribute
  record: PlainRecord
  render?: Renderers
  /** For a table's cell. */
  brief?: boolean
}

/** Whether the record holds the attribute. A rule may hide it on some rows and not on others. */
export function hasAttribute(record: PlainRecord, { field, relation }: Attribute): boolean {
  const member = field ?? relation
  return !member || Object.hasOwn(record, member.name)
}

export function relatedIn(record: PlainRecord, { relation }: Attribute): PlainRecord[] {
  return [(relation && record[relation.name]) ?? []].flat() as PlainRecord[]
}

export function Value({ of: attribute, record, render, brief }: ValueProps): JSX.Element {
  if (!hasAttribute(record, attribute)) return <></>

  const custom = entryFor(render, attribute)
  if (custom) return custom(record)

  const { field } = attribute
  const related = relatedIn(record, attribute)
  if (related.length > 0) {
    return <>{related.map((one, index) => [index > 0 ? ', ' : '', <RecordLink to={one} />])}</>
  }
  if (!field || record[field.name] === null) return <span class={muted}>—</span>
  return <FieldValue field={field} record={record} brief={brief} />
}

function FieldValue(props: { field: Field; record: PlainRecord; brief?: boolean }): JSX.Element {
  const { field, record, brief } = props
  const { kind, type } = field
  const value = record[field.name]
  const text = valueText(field, value)

  if (isSecret(field)) return text
  if (type.enum) return <Badge tone={type.enum.indexOf(String(value)) % TONES} text={text} />
  if (kind === 'boolean') return <Badge tone={value ? 'yes' : 'no'} text={text} />
  if (kind === 'date' || kind === 'dateTime') {
    return (
      <time datetime={String(value)} title={String(value)}>
        {text}
      </time>
    )
  }
  if (kind === 'file') {
    const href = fileUrl(field, record)
    return <FileLink file={value as FileRecord} href={href} hasPreview={!brief} />
  }
  if (brief) return <Isolated>{truncate(text, MAX_BRIEF_LENGTH)}</Isolated>
  if (isJson(field)) return <pre>{JSON.stringify(value, null, 2)}</pre>

  return <OptionalLink href={hrefOf(field, record)} text={text} />
}

/** In the generated pages it is one of theirs, so that it works under their middleware. */
export function fileUrl(field: Field, record: PlainRecord): string | undefined {
  const { url } = record[field.name] as FileRecord
  const page = pageOf(record)
  if (!page) return url ?? undefined
  return `${page}/files/${encodeURIComponent(field.name)}${url?.replace(/^[^?]*/, '') ?? ''}`
}

export function FileLink(props: {
  file: FileRecord
  href?: string
  hasPreview: boolean
}): JSX.Element {
  const { file, href, hasPreview } = props
  const text = <Isolated>{truncate(file.name, MAX_BRIEF_LENGTH)}</Isolated>
  if (!href) return <>{text}</>
  return (
    <span class={fileLink}>
      {hasPreview && isPicture(file.type) && <img src={href} alt="" />}
      <a href={href} data-turbo="false">
        {text}
      </a>{' '}
      <span class={muted}>{sizeText(file.size)}</span>
    </span>
  )
}

function Badge({ tone, text }: { tone: number | string; text: string }) {
  return (
    <span class={badge} data-tone={String(tone)}>
      {text}
    </span>
  )
}

function hrefOf({ name, kind, type }: Field, record: PlainRecord): string | undefined {
  const text = String(record[name])
  if (type.format === 'email') return `mailto:${encodeURIComponent(text).replace('%40', '@')}`
  if (type.format === 'uri') return /^https?:\/\//i.test(text) ? text : undefined

  const page = kind === 'binary' ? pageOf(record) : undefined
  return page && `${page}/files/${name}`
}

function pageOf(record: PlainRecord): string | undefined {
  const { model, key } = identify(record)
  const section = sectionOf(httpContext(), model)
  return section?.allows('read') ? section.recordUrl(key) : undefined
}

/** A record's label, as a link if it has a generated page. */
export function RecordLink({ to: record }: { to: PlainRecord }): JSX.Element {
  return <OptionalLink href={pageOf(record)} text={labelOf(record)} />
}
