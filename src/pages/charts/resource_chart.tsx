import type { LucidModel } from '@adonisjs/lucid/types/model'
import { t } from '../../i18n/index.js'
import {
  type CheckedName,
  type CheckedWhere,
  describeModel,
  type RowOf,
} from '../../resources/internal.js'
import { forBothDialects, httpContext, raw } from '../../views/internal.js'
import { declaredText } from '../records/text.js'
import { dataTable, figure } from '../styles/chart.js'
import { BarList } from './bars.js'
import { Card, DataTable, Denied, Note } from './card.js'
import { type Dataset, readDataset } from './dataset.js'
import { type Chart, describeChart, maySee } from './figure.js'
import { Legend } from './legend.js'
import type { ResourceChartProps } from './options.js'
import { type Plot, plotOf } from './plot.js'
import { Shares } from './shares.js'
import { Source, sumOf, toNumber } from './source.js'
import {
  amountText,
  descriptionOf,
  dimensionTitle,
  groupedTitle,
  percentText,
  periodTick,
  shortText,
} from './text.js'
import { TimePlot } from './time_plot.js'

/** The props, with the names that were written in them checked against the model. */
interface CheckedProps<Model extends LucidModel, Group, Split, Select, Where> extends Omit<
  ResourceChartProps<Model>,
  'groupBy' | 'splitBy' | 'select' | 'where'
> {
  /** A field, a belongs-to, a path such as `project.name`, or a period such as `createdAt:month`. */
  groupBy: CheckedName<RowOf<Model>, Group, 'chart'>
  /** A field or belongs-to. Each of its values gets a line, or a part of each bar. */
  splitBy?: CheckedName<RowOf<Model>, Split, 'fields'>
  /** `count`, the default, or one of `sum:`, `avg:`, `min:` and `max:` with a numeric field. */
  select?: CheckedName<RowOf<Model>, Select, 'select'>
  where?: CheckedWhere<RowOf<Model>, Where>
}

/**
 * A live chart of the records that the viewer may list, with a table of its numbers.
 *
 * @example
 * <ResourceChart of={Invoice} type="lines" groupBy="issuedOn:month" select="sum:total" last={12} />
 */
export const ResourceChart = forBothDialects(
  async <
    Model extends LucidModel,
    const Group = unknown,
    const Split = unknown,
    const Select = unknown,
    const Where = unknown,
  >(
    props: CheckedProps<Model, Group, Split, Select, Where>
  ): Promise<string> => {
    const { of: Model, denied, empty, ...options } = props as ResourceChartProps<Model>
    const model = describeModel(Model)
    const chart = describeChart(`<ResourceChart> of ${model.name}`, model, options)
    if (await maySee(httpContext(), chart)) return <ChartCard chart={chart} empty={empty} />
    return <Denied>{denied}</Denied>
  },
  { denied: raw, empty: raw }
)

export async function ChartCard(props: { chart: Chart; empty?: JSX.Element }): Promise<string> {
  const { chart, empty } = props
  const ctx = httpContext()
  const dataset = await readDataset(new Source(ctx, chart), chart)
  const title = declaredText(chart.options.title) || groupedTitle(chart, dataset.groups)
  const heading = {
    title,
    subtitle: descriptionOf(chart, chart.groups.period),
    href: chart.options.href,
  }
  const notes = notesOn(chart, dataset).map((text) => <Note text={text} />)

  if (!dataset.amounts.flat().some(Boolean)) {
    return (
      <Card {...heading}>
        <div class={`${figure}-empty`}>{empty ?? t('charts.empty')}</div>
        {notes}
      </Card>
    )
  }

  const isStacked = chart.measure.isAdditive && chart.options.type !== 'lines'
  const plot = await plotOf(ctx, chart, dataset, isStacked)
  const { picture, extra } = draw(chart, dataset, plot)
  return (
    <Card {...heading}>
      <div class={`${figure}-picture`} role="img" aria-label={title}>
        {plot.isSplit && <Legend series={plot.series} />}
        {picture}
      </div>
      {notes}
      <div class={dataTable}>
        <details>
          <summary>{t('charts.table')}</summary>
        </details>
        <div>
          <DataTable
            title={title}
            heading={dimensionTitle(chart.groups)}
            plot={plot}
            extra={extra}
          />
        </div>
      </div>
    </Card>
  )
}

/** A total that is longer than this would not fit inside the ring. */
const MAX_TOTAL_LENGTH = 10

function draw({ options: { type }, measure }: Chart, { groups }: Dataset, plot: Plot) {
  const { entries, period } = groups
  const amounts = entries.map(({ amount }) => amount)

  // Negative amounts have no share, so they are drawn as bars.
  if (type === 'shares' && amounts.every((amount) => toNumber(amount) >= 0)) {
    const sum = sumOf(amounts)
    const fractions = amounts.map((amount) => toNumber(amount) / toNumber(sum) || 0)
    const parts = fractions.map((fraction) => ({ fraction, text: percentText(fraction) }))
    const exact = amountText(measure, sum)
    const text = exact.length > MAX_TOTAL_LENGTH ? shortText(measure, toNumber(sum)) : exact
    return {
      picture: <Shares plot={plot} parts={parts} total={{ label: t('charts.total'), text }} />,
      extra: { heading: t('charts.share'), texts: parts.map((part) => part.text) },
    }
  }

  const totals = amounts.map((amount) => amountText(measure, amount))
  const hasTotals = plot.isSplit && measure.isAdditive
  const extra = hasTotals ? { heading: t('charts.total'), texts: totals } : undefined
  if (!period || type === 'shares')
    return { picture: <BarList plot={plot} totals={plot.isSplit ? extra?.texts : totals} />, extra }

  const periods = entries.map(({ key }) => periodTick(String(key), period))
  return { picture: <TimePlot plot={plot} periods={periods} lines={type === 'lines'} />, extra }
}

/** What the picture leaves out or changes. */
function notesOn(chart: Chart, { groups, series, undated }: Dataset): string[] {
  const { period } = groups
  const notes = []
  if (period !== chart.groups.period) notes.push(t('charts.coarser', { period }))
  for (const axis of [groups, series]) {
    if (axis?.isCut)
      notes.push(t('charts.cut', { title: dimensionTitle(axis), count: axis.entries.length }))
  }
  if (undated?.amount && toNumber(undated.amount) !== 0)
    notes.push(t('charts.undated', { value: amountText(chart.measure, undated.amount) }))
  return notes
}
