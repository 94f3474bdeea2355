import { legend, tip } from '../styles/chart.js'
import type { Label } from './labels.js'
import type { Plot } from './plot.js'

/** A label with a dot in its colour. */
export function Swatch({ text, tone }: Label): JSX.Element {
  return (
    <span class={`${legend}-key`} data-tone={tone} title={text}>
      <bdi>{text}</bdi>
    </span>
  )
}

export function Legend({ series }: { series: Label[] }): JSX.Element {
  return <div class={legend}>{series.map(Swatch)}</div>
}

/** One group's values, shown while the pointer is over its parent. */
export function Tip({ plot, index }: { plot: Plot; index: number }): JSX.Element {
  const { groups, series, values } = plot
  return (
    <div class={tip}>
      <b>{groups[index].text}</b>
      {series.map((label, column) => [
        <Swatch {...label} />,
        <bdi>{values[index][column].text}</bdi>,
      ])}
    </div>
  )
}
