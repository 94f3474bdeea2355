import { bars, marks } from '../styles/chart.js'
import type { Plot, PlotValue } from './plot.js'
import { percent, stack } from './scale.js'
import { Tip } from './legend.js'

/** A bar, in percent: along the value axis, and across the room that its group has. */
interface Bar {
  from: number
  to: number
  offset: number
  thickness: number
  tone: string
}

/** A value that is tiny beside the others still shows. */
const MIN_LENGTH = 0.5

/** With more characters than this, a narrow axis labels only its ends. */
const MAX_AXIS_LENGTH = 26

export function barsOf({ scale, series, isStacked }: Plot, values: PlotValue[]): Bar[] {
  const numbers = values.map(({ number }) => number ?? 0)
  const spans = isStacked ? stack(numbers) : numbers.map((number) => [0, number])
  const thickness = isStacked ? 100 : 100 / series.length

  return spans.flatMap(([start, end], index) => {
    if (start === end) return []
    const length = Math.max(MIN_LENGTH, Math.abs(scale.at(end) - scale.at(start)))
    const from = end > start ? scale.at(start) : scale.at(start) - length
    const offset = isStacked ? 0 : index * thickness
    return { from, to: from + length, offset, thickness, tone: series[index].tone }
  })
}

/** Horizontal bars, so that each label has room to be read. */
export function BarList({ plot, totals }: { plot: Plot; totals?: string[] }): JSX.Element {
  const { groups, values, scale, ticks, isSplit, isStacked } = plot

  return (
    <div
      class={bars}
      data-beside={isSplit && !isStacked ? '' : undefined}
      data-crowded={ticks.join('').length > MAX_AXIS_LENGTH ? '' : undefined}
    >
      {groups.map((group, index) => (
        <div class={`${bars}-row`}>
          <span class={`${bars}-label`} title={group.text}>
            <bdi>{group.text}</bdi>
          </span>
          <svg class={marks}>
            {scale.ticks.map((tick) => {
              const x = percent(scale.at(tick))
              return <line x1={x} x2={x} y2="100%" data-zero={tick === 0 ? '' : undefined} />
            })}
            {barsOf(plot, values[index]).map(({ from, to, offset, thickness, tone }) => (
              <rect
                x={percent(from)}
                width={percent(to - from)}
                y={percent(20 + offset * 0.6)}
                height={percent(thickness * 0.6)}
                rx="2"
                data-tone={isSplit || group.tone !== 'other' ? tone : group.tone}
              />
            ))}
          </svg>
          <bdi class={`${bars}-value`}>{totals?.[index]}</bdi>
          {isSplit && <Tip plot={plot} index={index} />}
        </div>
      ))}
      <div class={`${bars}-axis`}>
        {ticks.map((text) => (
          <span>
            <bdi>{text}</bdi>
          </span>
        ))}
      </div>
    </div>
  )
}
