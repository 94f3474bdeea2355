import type { LucidModel } from '@adonisjs/lucid/types/model'
import Joi from 'joi'
import { type FilterOptions, TimeZone } from '../../resources/internal.js'
import { MAX_PERIODS } from './periods.js'

export const CHART_TYPES = ['bars', 'lines', 'shares'] as const
export type ChartType = (typeof CHART_TYPES)[number]

const MAX_GROUPS = 100

/** How many series or shares a chart can tell apart. */
export const COLOURS = 8

interface FigureOptions extends FilterOptions {
  /** By default it is made from the names of the model and the fields. */
  title?: string
  /** A line of text under the title. By default it says what `last` covers. */
  description?: string
  /** `count`, the default, or one of `sum:`, `avg:`, `min:` and `max:` with a numeric field. */
  select?: string
  /** How many periods to cover, up to and including the present one. */
  last?: number
  /** Where the title leads. */
  href?: string
}

export interface StatOptions extends FigureOptions {
  /** A period such as `createdAt:day`. The number then covers the `last` ones, and shows its trend. */
  trend?: string
}

export interface ChartOptions extends FigureOptions {
  /** `bars` by default. */
  type?: ChartType
  /** A field, a belongs-to, a path such as `project.name`, or a period such as `createdAt:month`. */
  groupBy: string
  /** A field or belongs-to. Each of its values gets a line, or a part of each bar. */
  splitBy?: string
  /** How many groups to show, other than periods. The largest are kept. */
  limit?: number
}

interface PartProps<Model extends LucidModel> {
  of: Model
  /** Shown to a viewer who may not see the figure. By default they get nothing. */
  denied?: JSX.Element
}

/**
 * The props of `<ResourceStat>`.
 * @example const props: ResourceStatProps<typeof Ticket> = { of: Ticket, select: 'sum:points' }
 */
export interface ResourceStatProps<Model extends LucidModel>
  extends StatOptions, PartProps<Model> {}

/**
 * The props of `<ResourceChart>`.
 * @example const props: ResourceChartProps<typeof Ticket> = { of: Ticket, groupBy: 'status' }
 */
export interface ResourceChartProps<Model extends LucidModel>
  extends ChartOptions, PartProps<Model> {
  /** Shown if there are no records. */
  empty?: JSX.Element
}

/**
 * A figure on the index of the generated pages. With `groupBy` it is a chart, and otherwise a stat.
 * @example const byStatus: OverviewEntry = { of: 'tickets', type: 'shares', groupBy: 'status' }
 */
export type OverviewEntry = (StatOptions | ChartOptions) & {
  /** The key of one of the mounted resources. */
  of: string
}

const text = Joi.string().allow('')
const FIGURE = {
  title: text,
  description: text,
  select: Joi.string(),
  where: Joi.object(),
  filter: Joi.any(),
  timeZone: text.custom((name) => TimeZone.named(name) && name),
  last: Joi.number().integer().min(1).max(MAX_PERIODS),
  href: Joi.string(),
}

export const STAT_OPTIONS: Joi.SchemaMap = { ...FIGURE, trend: Joi.string() }

export const CHART_OPTIONS: Joi.SchemaMap = {
  ...FIGURE,
  type: Joi.valid(...CHART_TYPES),
  groupBy: Joi.string().required(),
  splitBy: Joi.string(),
  limit: Joi.number()
    .integer()
    .min(1)
    .max(MAX_GROUPS)
    .when('type', { is: 'shares', then: Joi.number().max(COLOURS) }),
}
