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
import { figure, marks, stat as styles } from '../styles/chart.js'
import { visuallyHidden } from '../styles/elements.js'
import { Card, DataTable, Denied, Note } from './card.js'
import { timeline } from './dataset.js'
import { describeStat, maySee, type Stat } from './figure.js'
import type { ResourceStatProps } from './options.js'
import { currentPeriod, filterFor, periodsUntil, shift } from './periods.js'
import { plotOf } from './plot.js'
import { type Amount, Source, toNumber } from './source.js'
import { amountText, descriptionOf, dimensionTitle, measureTitle, percentText } from './text.js'
import { Lines } from './time_plot.js'

/** The props, with the names that were written in them checked against the model. */
interface CheckedProps<Model extends LucidModel, Trend, Select, Where> extends Omit<
  ResourceStatProps<Model>,
  'trend' | 'select' | 'where'
> {
  /** A period such as `createdAt:day`. The number then covers the `last` ones, and shows its trend. */
  trend?: CheckedName<RowOf<Model>, Trend, 'groupBy'>
  /** `count`, the default, or one of `sum:`, `avg:`, `min:` and `max:` with a numeric field. */
  select?: CheckedName<RowOf<Model>, Select, 'select'>
  where?: CheckedWhere<RowOf<Model>, Where>
}

/**
 * One live number about the records that the viewer may list.
 *
 * @example
 * <ResourceStat of={Invoice} title="Unpaid" select="sum:total" where={{ status: 'sent' }} />
 */
export const ResourceStat = forBothDialects(
  async <
    Model extends LucidModel,
    const Trend = unknown,
    const Select = unknown,
    const Where = unknown,
  >(
    props: CheckedProps<Model, Trend, Select, Where>
  ): Promise<string> => {
    const { of: Model, denied, ...options } = props as ResourceStatProps<Model>
    const model = describeModel(Model)
    const stat = describeStat(`<ResourceStat> of ${model.name}`, model, options)
    if (await maySee(httpContext(), stat)) return <StatCard stat={stat} />
    return <Denied>{denied}</Denied>
  },
  { denied: raw }
)

export async function StatCard({ stat }: { stat: Stat }): Promise<string> {
  const source = new Source(httpContext(), stat)
  const title = declaredText(stat.options.title) || measureTitle(stat)
  const { amount, details } = stat.trend
    ? await withTrend(source, stat.trend, title)
    : { amount: await source.total(), details: '' }
  const text = amountText(stat.measure, amount)

  return (
    <Card title={title} href={stat.options.href} class={styles}>
      <p class={`${styles}-value`} data-length={lengthOf(text)}>
        <bdi>{text}</bdi>
      </p>
      <Note text={descriptionOf(stat, stat.trend?.period)} />
      {details}
    </Card>
  )
}

/** The styles make a long number smaller, so that it stays on one line. */
function lengthOf({ length }: string): string | undefined {
  if (length <= 7) return undefined
  return length <= 12 ? 'medium' : length <= 16 ? 'long' : 'longer'
}

/** The amount of the last periods, compared with as many before them. */
async function withTrend(source: Source, trend: NonNullable<Stat['trend']>, title: string) {
  const { ctx, figure: stat, rows } = source
  const { name, period } = trend
  const days = periodsUntil(currentPeriod(period, rows.timeZone), period, stat.options.last!)
  const earlierDays = periodsUntil(shift(days[0], period, -1), period, days.length)
  const within = (some: string[]) => source.narrowed({ filter: filterFor(name, period, some) })

  const amount = await within(days).total()
  const before = await within(earlierDays).total()
  const groups = days.length > 1 ? await timeline(within(days), trend, days) : undefined
  const amounts = groups?.entries.map((entry) => [entry.amount]) ?? []
  const plot = groups && amounts.length > 0 && (await plotOf(ctx, stat, { groups, amounts }, false))

  const details = (
    <>
      <p class={`${figure}-note`}>
        <Change from={before} to={amount} />
        {t('charts.before', { value: amountText(stat.measure, before) })}
      </p>
      {plot && (
        <>
          <svg class={marks} aria-hidden="true">
            <Lines plot={plot} dots={false} />
          </svg>
          <div class={visuallyHidden}>
            <DataTable title={title} heading={dimensionTitle(trend)} plot={plot} />
          </div>
        </>
      )}
    </>
  )
  return { amount, details }
}

/** It has no colour, since more is good for sales and bad for complaints. */
function Change({ from, to }: { from: Amount; to: Amount }): JSX.Element {
  if (!to || toNumber(from) <= 0) return <></>
  const change = toNumber(to) / toNumber(from) - 1
  return (
    <>
      <bdi class={`${styles}-change`}>
        {percentText(change, { signDisplay: 'exceptZero' })}
      </bdi>{' '}
    </>
  )
}
