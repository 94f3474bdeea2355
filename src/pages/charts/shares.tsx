import { shares } from '../styles/chart.js'
import { Swatch } from './legend.js'
import type { Plot } from './plot.js'
import { rounded, stack } from './scale.js'

/** Between two parts, in percent of the ring. */
const GAP = 0.5

interface SharesProps {
  plot: Plot
  /** Each group's part of the total, from 0 to 1. */
  parts: { fraction: number; text: string }[]
  total: { label: string; text: string }
}

/** A ring, with a legend that gives each value and its share. */
export function Shares({ plot: { groups, values }, parts, total }: SharesProps): JSX.Element {
  const arcs = stack(parts.map(({ fraction }) => fraction * 100))

  return (
    <div class={shares}>
      <div class={`${shares}-ring`}>
        <svg viewBox="-50 -50 100 100">
          <circle r="42" />
          {arcs.map(([from, to], index) => {
            if (from === to) return ''
            const length = to - from === 100 ? 100 : Math.max(to - from - GAP, GAP / 2)
            return (
              <circle
                r="42"
                pathLength="100"
                stroke-dasharray={`${rounded(length)} 200`}
                transform={`rotate(${rounded(from * 3.6 - 90)})`}
                data-tone={groups[index].tone}
              >
                <title>{`${groups[index].text}: ${parts[index].text}`}</title>
              </circle>
            )
          })}
        </svg>
        <p>
          <b data-long={total.text.length > 6 ? '' : undefined}>
            <bdi>{total.text}</bdi>
          </b>
          {total.label}
        </p>
      </div>
      <div class={`${shares}-legend`}>
        {groups.map((group, index) => [
          <Swatch {...group} />,
          <bdi>{values[index][0].text}</bdi>,
          <bdi>{parts[index].text}</bdi>,
        ])}
      </div>
    </div>
  )
}
