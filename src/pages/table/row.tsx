import type { Children } from '@kitajs/html'
import { t } from '../../i18n/index.js'
import type { PlainRecord } from '../../resources/internal.js'
import { Isolated } from '../layout/components.js'
import { type Attribute, entryFor } from '../records/attributes.js'
import { identify, labelOf } from '../records/record.js'
import { truncate, valueText } from '../records/text.js'
import { relatedIn, Value } from '../records/value.js'
import type { Renderers } from '../routing/options.js'
import { table } from '../styles/table.js'

/** A cell with more characters than this may be cut off to make the table fit. */
const MAX_UNCLAMPED_LENGTH = 24
const MAX_TITLE_LENGTH = 100

/** The id of the form that sends the ticked rows. It is beside the table, whose cells may hold forms. */
export const SELECTION_FORM = 'list-selection'

export interface RowOptions {
  render?: Renderers
  /** Where a record's first cell leads. */
  href?(record: PlainRecord): string
}

interface TableRowProps extends RowOptions {
  record: PlainRecord
  columns: Attribute[]
  name?: string
  selectable?: Set<string>
}

export function alignment({ field, relation }: Attribute): string | undefined {
  return field && !relation && field.isNumeric ? `${table}-number` : undefined
}

export function TableRow({
  record,
  columns,
  name,
  selectable,
  render,
  href,
}: TableRowProps): JSX.Element {
  const { model, key } = identify(record)
  const [first, ...others] = columns

  // The first cell is the row's link, so it is never empty and holds no link of its own.
  const isLabel = !first || model.labels.every((label) => label === first.field)
  const isPlain = first && !model.hasKey
  const title = isPlain
    ? textOf(first, record)
    : (!isLabel && textOf(first, record)) || labelOf(record)
  const heading =
    first && entryFor(render, first) ? (
      <Value of={first} record={record} render={render} />
    ) : isPlain && !href ? (
      <Value of={first} record={record} brief />
    ) : (
      <Isolated>{truncate(title, MAX_TITLE_LENGTH)}</Isolated>
    )

  // With an id, a live refresh moves a row, and its ticked box with it.
  return (
    <tr id={model.hasKey ? `${name ?? model.table}-row-${encodeURIComponent(key)}` : undefined}>
      {selectable !== undefined && (
        <td class={`${table}-select`}>
          {selectable.has(key) && (
            <input
              type="checkbox"
              name="id"
              form={SELECTION_FORM}
              value={key}
              aria-label={t('list.select', { label: labelOf(record) })}
            />
          )}
        </td>
      )}
      <th scope="row">
        <Clamped text={title}>{href ? <a href={href(record)}>{heading}</a> : heading}</Clamped>
      </th>
      {others.map((column) => (
        <td class={alignment(column)}>
          <Clamped text={entryFor(render, column) ? '' : textOf(column, record)}>
            <Value of={column} record={record} render={render} brief />
          </Clamped>
        </td>
      ))}
    </tr>
  )
}

function Clamped({ text, children }: { text: string; children?: Children }): JSX.Element {
  if (text.length <= MAX_UNCLAMPED_LENGTH) return <>{children}</>
  return (
    <div class={`${table}-long`} title={truncate(text, MAX_TITLE_LENGTH)}>
      {children}
    </div>
  )
}

function textOf(attribute: Attribute, record: PlainRecord): string {
  const { field } = attribute
  const labels = relatedIn(record, attribute).map(labelOf).join(', ')
  return labels || (field ? valueText(field, record[field.name]).trim() : '')
}
