/**
 * The marks are SVG, placed in percent, and the labels are HTML around them. So the chart takes any
 * width while its text keeps its size, and it needs no `style` attribute, which a CSP would block.
 */
import { marks, timePlot } from '../styles/chart.js'
import { barsOf } from './bars.js'
import { Tip } from './legend.js'
import type { Plot } from './plot.js'
import { percent, rounded } from './scale.js'
import type { PeriodTick } from './text.js'

/** How many characters fit along the axis, at each width that the styles know. */
const ROOM = { narrow: 32, medium: 52, wide: 96 }
const MAX_DOTS = 40
const MAX_COLUMN_WIDTH = 12

export function TimePlot(props: {
  plot: Plot
  periods: PeriodTick[]
  lines: boolean
}): JSX.Element {
  const { plot, periods, lines } = props
  const { scale, ticks } = plot
  const length = Math.max(4, ...periods.map(({ text }) => text.length)) + 2

  return (
    <div class={timePlot}>
      <div class={`${timePlot}-axis`}>
        {ticks.map((text) => (
          <bdi>{text}</bdi>
        ))}
      </div>
      <svg class={marks}>
        {scale.ticks.map((tick) => {
          const y = percent(100 - scale.at(tick))
          return <line x2="100%" y1={y} y2={y} data-zero={tick === 0 ? '' : undefined} />
        })}
        {lines ? <Lines plot={plot} /> : <Columns plot={plot} />}
      </svg>
      <div class={`${timePlot}-periods`}>
        {periods.map((_, index) => (
          <div data-late={index >= periods.length / 2 ? '' : undefined}>
            <PeriodLabels periods={periods} index={index} length={length} />
            <Tip plot={plot} index={index} />
          </div>
        ))}
      </div>
    </div>
  )
}

/** Labels are counted back from the latest period, which always has one. */
function PeriodLabels(props: {
  periods: PeriodTick[]
  index: number
  length: number
}): JSX.Element {
  const { periods, index, length } = props
  const { text, year } = periods[index]
  const labels = Object.entries(ROOM).map(([width, room]) => {
    const step = Math.ceil(periods.length / Math.max(1, Math.floor(room / length)))
    if ((periods.length - 1 - index) % step !== 0) return ''
    return (
      <span data-width={width}>
        {text}
        {year !== periods[index - step]?.year && <small>{year}</small>}
      </span>
    )
  })
  return <>{labels}</>
}

function Columns({ plot }: { plot: Plot }): JSX.Element {
  const room = 100 / plot.groups.length
  const width = Math.min(room * 0.72, MAX_COLUMN_WIDTH * (plot.isStacked ? 1 : plot.series.length))

  const columns = plot.values.map((values, index) =>
    barsOf(plot, values).map(({ from, to, offset, thickness, tone }) => (
      <rect
        x={percent((index + 0.5) * room + width * (offset / 100 - 0.5))}
        width={percent((width * thickness) / 100)}
        y={percent(100 - to)}
        height={percent(to - from)}
        rx="2"
        data-tone={tone}
      />
    ))
  )
  return <>{columns}</>
}

type Point = [x: number, y: number]

export function Lines({ plot, dots = true }: { plot: Plot; dots?: boolean }): JSX.Element {
  const { series, values, scale } = plot
  const zero = rounded(100 - scale.at(0))

  const lines = series.map(({ tone }, column) => {
    // A period without a value breaks the line.
    const runs: Point[][] = [[]]
    for (const [index, row] of values.entries()) {
      const { number } = row[column]
      const x = rounded(((index + 0.5) * 100) / values.length)
      if (number === undefined) runs.push([])
      else runs.at(-1)!.push([x, rounded(100 - scale.at(number))])
    }
    const joined = runs.filter((run) => run.length > 1)
    const areas = joined.map((run) => `M${run[0][0]},${zero} ${run.join(' ')}V${zero}`)
    const dotted = runs.filter((run) => run.length === 1 || (dots && values.length <= MAX_DOTS))

    return (
      <g data-tone={tone}>
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          {series.length === 1 && <path data-area="" d={areas.join('')} />}
          <path d={joined.map((run) => `M${run.join(' ')}`).join('')} />
        </svg>
        {dotted.flat().map(([x, y]) => (
          <circle cx={percent(x)} cy={percent(y)} r="3" />
        ))}
      </g>
    )
  })
  return <>{lines}</>
}
