/** Checks the options of a stat or a chart against its model, whoever the viewer is. */
import type { HttpContext } from '@adonisjs/core/http'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { type Period, PERIODS } from '../../lucid/index.js'
import {
  checkOptions,
  type Field,
  type FilterNode,
  type ModelDescription,
  needsSum,
  parseFilter,
  parseStatistic,
  type Relation,
  type Statistic,
} from '../../resources/internal.js'
import { permissionsOn } from '../records/record.js'
import { CHART_OPTIONS, type ChartOptions, STAT_OPTIONS, type StatOptions } from './options.js'

/** What a name such as `project.owner.name` leads through and to. */
interface Path {
  relations: Relation[]
  field?: Field
}

/** The number that is shown for each group. */
export interface Measure {
  /** As `select` takes it. */
  select: string
  /** Absent for a count. */
  of?: { statistic: Statistic; name: string; field: Field }
  /** Whether the values of groups add up, and a group without rows is zero. */
  isAdditive: boolean
}

/** What the rows are grouped by. */
export interface Dimension {
  /** The path of the field, without a period. */
  name: string
  field: Field
  period?: Period
  /** The relation whose records the field refers to. */
  relation?: Relation
}

export interface Figure<Options = StatOptions | ChartOptions> {
  model: ModelDescription
  options: Options
  measure: Measure
  /** Everything that its queries name. */
  paths: Path[]
}

export interface Stat extends Figure<StatOptions> {
  trend?: Required<Pick<Dimension, 'period'>> & Dimension
}

export interface Chart extends Figure<ChartOptions> {
  groups: Dimension
  split?: Dimension
}

const DEFAULT_LAST: Record<Period, number> = { day: 30, week: 12, month: 12, quarter: 4, year: 5 }

/** @param subject Begins each error's message. */
export function describeStat(subject: string, model: ModelDescription, options: StatOptions): Stat {
  checkOptions(subject, options, STAT_OPTIONS)
  const names: Names = new Names(subject, model)
  const figure = names.figure(options)
  if (!options.trend) {
    if (options.last) names.fail('"last" needs a "trend", such as createdAt:day')
    return figure
  }

  const { period, ...trend } = names.dimension('trend', options.trend)
  if (!period) names.fail(`"trend" takes a date, but "${options.trend}" is not one`)
  const last = options.last ?? DEFAULT_LAST[period]
  return { ...figure, options: { ...options, last }, trend: { ...trend, period } }
}

export function describeChart(
  subject: string,
  model: ModelDescription,
  options: ChartOptions
): Chart {
  checkOptions(subject, options, CHART_OPTIONS)
  const { type, groupBy, splitBy, last, limit } = options
  const names = new Names(subject, model)
  const figure = names.figure(options)
  const groups = names.dimension('groupBy', groupBy)
  const split = splitBy ? names.dimension('splitBy', splitBy) : undefined

  if (!groups.period && (last || type === 'lines'))
    names.fail(`${last ? '"last" needs' : 'lines need'} a date in "groupBy", not "${groupBy}"`)
  if (groups.period && limit && type !== 'shares')
    names.fail('"limit" does not apply to periods. Use "last"')
  if (split?.period) names.fail('"splitBy" cannot take a date. Put the date in "groupBy"')
  if (split?.name === groups.name) names.fail('"splitBy" must differ from "groupBy"')
  if (type === 'shares' && split) names.fail('shares take no "splitBy". Use bars')
  if (type === 'shares' && !figure.measure.isAdditive)
    names.fail(`shares need a count or a sum, since "${options.select}" does not add up. Use bars`)
  return { ...figure, groups, split }
}

/** Whether the viewer may list the model, and query by all that the figure names. */
export async function maySee(ctx: HttpContext, { model, paths }: Figure): Promise<boolean> {
  const { list } = await permissionsOn(ctx, model)
  if (!list) return false

  for (const { relations, field } of paths) {
    let owner = model
    for (const { name, target } of relations) {
      const { queryableRelations } = await permissionsOn(ctx, owner)
      if (!queryableRelations.includes(name)) return false
      owner = target
    }
    const { queryable } = await permissionsOn(ctx, owner)
    if (field && !queryable.includes(field.name)) return false
  }
  return true
}

/** Resolves the names in a figure's options, and collects their paths. */
class Names {
  #paths: Path[] = []

  constructor(
    readonly subject: string,
    readonly model: ModelDescription
  ) {}

  fail(problem: string): never {
    throw new E_INVALID_DECLARATION(this.subject, problem)
  }

  figure<Options extends StatOptions>(options: Options): Figure<Options> {
    const { select = 'count', where = {}, filter } = options
    for (const name of Object.keys(where)) this.#paths.push(this.#resolve('where', name))

    // A filter may be a visitor's, so the query reports what is wrong with it, as a 400.
    for (const name of namesIn(parseFilter(String(filter ?? ''), this.model))) {
      const path = pathOf(this.model, name)
      if (path.isComplete) this.#paths.push(path)
    }
    return { model: this.model, options, measure: this.#measure(select), paths: this.#paths }
  }

  dimension(option: string, text: string): Dimension {
    const [written, unit] = text.split(/:(.*)/)
    const { relations, field: named } = this.#resolveOne(option, written)
    const name = named ? written : this.#keyOf(written, relations.at(-1)!)
    const field = this.#field(option, name)
    if (!field.groupable) this.fail(`"${option}" cannot use "${name}", which SQL cannot compare`)

    const isDate = field.kind === 'date' || field.kind === 'dateTime'
    if (unit !== undefined && !isDate) this.fail(`"${written}" is no date, so it has no "${unit}"`)
    if (isDate) {
      if (!field.hasPeriods)
        this.fail(`"${option}" cannot use "${name}", which is stored in another form`)
      const period = PERIODS.find((one) => one === (unit ?? 'day'))
      if (period) return { name, field, period }
      this.fail(`"${unit}" in "${option}" is no period. Use one of ${PERIODS.join(', ')}`)
    }

    const owner = relations.at(-1)?.target ?? this.model
    const relation = named
      ? owner.relations.values().find(({ foreignKey }) => foreignKey === named)
      : relations.at(-1)
    return { name, field, relation }
  }

  #measure(select: string): Measure {
    if (select === 'count') return { select, isAdditive: true }

    const parsed = select.includes(',') ? undefined : parseStatistic(select)
    if (!parsed) {
      this.fail(
        `"select" takes count, or one of sum:, avg:, min: and max: with a field, but not "${select}"`
      )
    }
    const field = this.#field('select', parsed.name)
    if (!field.isNumeric) this.fail(`"select" needs a number, but "${parsed.name}" is not one`)
    if (!field.supports(needsSum(parsed.statistic) ? 'sum' : 'order'))
      this.fail(`"select" cannot use "${parsed.name}", which is stored in another form`)
    return { select, of: { ...parsed, field }, isAdditive: parsed.statistic === 'sum' }
  }

  /** The path of the field that tells a relation's records apart. */
  #keyOf(path: string, relation: Relation): string {
    const { name, foreignKey, ownColumns, target } = relation
    if (ownColumns.length > 1)
      this.fail(
        `"${path}" is linked by several columns. Use a field, such as "${path}.${target.label.name}"`
      )
    if (foreignKey) return path.slice(0, -name.length) + foreignKey.name
    const key = linkedField(relation) ?? this.fail(`"${path}" has no public key to group by`)
    return `${path}.${key.name}`
  }

  #field(option: string, name: string): Field {
    const path = this.#resolveOne(option, name)
    const { field } = path
    if (!field) this.fail(`"${option}" needs a field, but "${name}" is a relation`)
    if (!field.queryable) this.fail(`"${option}" cannot use "${name}", which SQL cannot read`)
    this.#paths.push(path)
    return field
  }

  #resolveOne(option: string, name: string): Path {
    const path = this.#resolve(option, name)
    const many = path.relations.find((relation) => relation.many)
    if (!many) return path
    this.fail(
      `"${option}" cannot use "${name}", since a record has many ${many.name}. Start from ${many.target.name}, or declare an aggregate field`
    )
  }

  #resolve(option: string, name: string): Path {
    const path = pathOf(this.model, name)
    if (path.isComplete) return path

    const owner = path.relations.at(-1)?.target ?? this.model
    const known = [...owner.fields.keys(), ...owner.relations.keys()].join(', ')
    this.fail(`"${name}" in "${option}" is no field or relation. ${owner.name} has ${known}`)
  }
}

/** Follows a name as far as the models have it. It may go on into a JSON field. */
function pathOf(model: ModelDescription, name: string): Path & { isComplete: boolean } {
  const relations: Relation[] = []
  const parts = name.split('.')
  for (const [index, part] of parts.entries()) {
    const owner = relations.at(-1)?.target ?? model
    const field = owner.fields.get(part)
    if (field)
      return { relations, field, isComplete: field.holdsJson || index === parts.length - 1 }

    const relation = owner.relations.get(part)
    if (!relation) return { relations, isComplete: false }
    relations.push(relation)
  }
  return { relations, isComplete: true }
}

/** The field of a relation's target that its link refers to. */
export function linkedField({ target, targetColumn }: Relation): Field | undefined {
  return target.storedFields.find(({ column }) => column === targetColumn)
}

function namesIn(node?: FilterNode): string[] {
  if (!node || node.type === 'search') return []
  if ('children' in node) return node.children.flatMap(namesIn)
  if (node.type === 'not') return namesIn(node.child)

  const { text } = node.name
  const inner = node.type === 'related' ? namesIn(node.child) : []
  return [text, ...inner.map((name) => `${text}.${name}`)]
}
