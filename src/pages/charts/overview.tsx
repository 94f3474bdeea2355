/** The stats and charts of a mount's `overview` option. */
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { filterProblem } from '../../resources/internal.js'
import { hasOwnMiddleware } from '../routing/checks.js'
import type { LoadedResource, Section, Site } from '../routing/site.js'
import { withQuery } from '../routing/urls.js'
import { overview } from '../styles/chart.js'
import { type Chart, describeChart, describeStat, maySee, type Stat } from './figure.js'
import type { ChartOptions, OverviewEntry } from './options.js'
import { ChartCard } from './resource_chart.js'
import { StatCard } from './resource_stat.js'

/** Throws if an entry does not fit its resource. */
export function describeOverview(
  entries: readonly OverviewEntry[] = [],
  resources: Omit<LoadedResource, 'allows'>[]
): { name: string; figure: Stat | Chart }[] {
  return entries.map(({ of: name, ...options }, index) => {
    const subject = `router.resourcefulPages overview[${index}]`
    const resource = resources.find((one) => one.name === name)
    if (!resource) {
      const known = resources.map((one) => one.name).join(', ')
      throw new E_INVALID_DECLARATION(subject, `"of" must be one of ${known}`)
    }
    if (hasOwnMiddleware(resource.definition)) {
      throw new E_INVALID_DECLARATION(
        subject,
        `${name} has its own middleware, which does not run for the index. Use the model's rules, or a page of your own`
      )
    }

    const problem = filterProblem(resource.model, options)
    if (problem) throw new E_INVALID_DECLARATION(subject, problem)

    const figure =
      'groupBy' in options || 'type' in options
        ? describeChart(subject, resource.model, options as ChartOptions)
        : describeStat(subject, resource.model, options)
    return { name, figure }
  })
}

/** The stats, and then the charts, of the resources that the viewer may list. */
export async function Overview({ site }: { site: Site }): Promise<string> {
  const stats: Stat[] = []
  const charts: Chart[] = []
  for (const { name, figure } of describeOverview(site.options.overview, site.sections)) {
    const section = site.sections.find((one) => one.name === name)!
    if (!(await section.offers('list')) || !(await maySee(site.ctx, figure))) continue

    if ('groups' in figure) charts.push(figure)
    else stats.push(linked(figure, section))
  }

  return (
    <>
      {stats.length > 0 && (
        <div class={`${overview} ${overview}-stats`}>
          {stats.map((stat) => (
            <StatCard stat={stat} />
          ))}
        </div>
      )}
      {charts.length > 0 && (
        <div class={overview}>
          {charts.map((chart) => (
            <ChartCard chart={chart} />
          ))}
        </div>
      )}
    </>
  )
}

/** A stat leads to its records, if the list's URL can say which they are. */
function linked(stat: Stat, { url, definition: { views = {} } }: Section): Stat {
  const { href, filter, where, timeZone } = stat.options
  if (href || where || timeZone || stat.trend) return stat

  const view = Object.keys(views).find((name) => views[name] === filter)
  const query: Record<string, string> = view ? { view } : filter ? { filter } : {}
  return { ...stat, options: { ...stat.options, href: withQuery(url, query) } }
}
