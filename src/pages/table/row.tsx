import type { PlainRecord } from '../../resources/records/types.js'
import { attrs, escapeHtml, escapeUrl } from '../../views/escape/index.js'
import { type Attribute, entryFor } from '../records/attributes.js'
import { identify, labelOf } from '../records/identity.js'
import { Value } from '../records/value.js'
import { isNumeric, valueText } from '../records/value_text.js'
import type { Renderers } from '../routing/options.js'
import { table } from '../styles/table.js'

export interface RowOptions {
  render?: Renderers
  /** Where a record's first cell leads. */
  href?(record: PlainRecord): string
}

interface RowProps extends RowOptions {
  record: PlainRecord
  columns: Attribute[]
  name?: string
  selectable?: Set<string>
}

export function alignment({ field, relation }: Attribute): string | undefined {
  return field && !relation && isNumeric(field) ? `${table}-number` : undefined
}

export function Row({ record, columns, name, selectable, render, href }: RowProps): JSX.Element {
  const { model, key } = identify(record)
  const [first, ...others] = columns
  const box = attrs({ 'value': key, 'aria-label': `Select ${labelOf(record)}` })
  const heading = first ? <RowName of={first} record={record} render={render} /> : ''

  // With an id, a live refresh moves a row, and its ticked box with it.
  return (
    <tr id={escapeHtml(`${name ?? model.table}-row-${encodeURIComponent(key)}`)}>
      {selectable !== undefined && (
        <td class={`${table}-select`}>
          {selectable.has(key) && <input type="checkbox" name="id" {...box} />}
        </td>
      )}
      <th scope="row">{href ? <a href={escapeUrl(href(record))}>{heading}</a> : heading}</th>
      {others.map((column) => (
        <td {...attrs({ class: alignment(column) })}>
          <Value of={column} record={record} render={render} brief />
        </td>
      ))}
    </tr>
  )
}

/** The first cell is the row's link, so it is never empty and holds no link of its own. */
function RowName(props: { of: Attribute; record: PlainRecord; render?: Renderers }): JSX.Element {
  const { of: attribute, record, render } = props
  if (entryFor(render, attribute)) return <Value {...props} />

  const { field, relation } = attribute
  const related = relation && !relation.many && (record[relation.name] as PlainRecord | null)
  if (related) return escapeHtml(labelOf(related))

  const isLabel = field === identify(record).model.label
  const text = field && !isLabel ? valueText(field, record[field.name]).trim() : ''
  return escapeHtml(text || labelOf(record))
}
