import { E_INVALID_DECLARATION } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import type { Field, Group, ModelDescription } from '../../resources/internal.js'
import { httpContext } from '../../views/internal.js'
import type { Attribute } from '../records/attributes.js'
import { permissionsOn } from '../records/record.js'
import { numberText } from '../records/text.js'
import { table } from '../styles/table.js'

const TOTAL = /^(?:(sum|avg|min|max):)?(.*)$/s
const AVERAGE_PLACES = 2

interface Total {
  statistic: 'sum' | 'avg' | 'min' | 'max'
  field: Field
}

export interface TotalsOptions {
  totals?: readonly string[]
  /** Aggregates the records of all pages. */
  aggregate?(select: string[]): Promise<{ groups: Group[] }>
}

/** Reads names such as `points`, which is its sum, and `avg:points`. */
export function totalsNamed(model: ModelDescription, names: readonly string[] = []): Total[] {
  const numeric = [...model.fields.values()].filter(
    (field) => field.isNumeric && field.queryable && field.supports('sum')
  )
  return names.map((text) => {
    const [, statistic = 'sum', name] = TOTAL.exec(text)!
    const field = numeric.find((one) => one.name === name)
    if (field) return { statistic: statistic as Total['statistic'], field }

    const known = numeric.map((one) => one.name).join(', ') || 'none'
    throw new E_INVALID_DECLARATION(
      `The pages of ${model.name}`,
      `"${text}" cannot be totalled. Use a numeric field (${known}), alone or after avg:, min: or max:`
    )
  })
}

interface TotalsProps extends TotalsOptions {
  model: ModelDescription
  columns: Attribute[]
  hasSelection: boolean
  isPaged: boolean
}

/** The last row of a table. It leaves out the fields that the viewer may not aggregate. */
export async function Totals(props: TotalsProps): Promise<string> {
  const { model, columns, aggregate } = props
  if (!props.totals || !aggregate) return ''

  const { queryable } = await permissionsOn(httpContext(), model)
  const totals = totalsNamed(model, props.totals).filter(
    ({ field }) => queryable.includes(field.name) && columns.some((one) => one.field === field)
  )
  if (totals.length === 0) return ''
  const { groups } = await aggregate(totals.map((one) => `${one.statistic}:${one.field.name}`))

  const cell = ({ field }: Attribute, index: number) => {
    const own = totals.filter((total) => total.field === field)
    if (own.length === 0) return <td>{index === 0 && props.isPaged && t('arranging.allPages')}</td>
    return (
      <td class={`${table}-number`}>
        {own.map((total) => (
          <div>
            {t(`arranging.${total.statistic}`)} <b>{textOf(total, groups[0])}</b>
          </div>
        ))}
      </td>
    )
  }
  return (
    <tfoot>
      <tr>
        {props.hasSelection && <td class={`${table}-select`} />}
        {columns.map(cell)}
      </tr>
    </tfoot>
  )
}

function textOf({ statistic, field }: Total, group: Group): string {
  const value = group[statistic]?.[field.name]
  if (value == null) return '—'

  const { kind, type } = field
  const round = (options: Intl.NumberFormatOptions) =>
    new Intl.NumberFormat('en', { ...options, useGrouping: false }).format(value as number)
  // A sum of floats ends in noise.
  if (kind === 'number')
    return numberText(field, round({ maximumSignificantDigits: statistic === 'avg' ? 7 : 15 }))
  if (statistic !== 'avg') return numberText(field, value)

  const minimumFractionDigits = type.scale ?? 0
  const maximumFractionDigits = Math.max(minimumFractionDigits, AVERAGE_PLACES)
  return numberText(field, round({ minimumFractionDigits, maximumFractionDigits }))
}
