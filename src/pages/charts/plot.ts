import type { HttpContext } from '@adonisjs/core/http'
import type { Dataset } from './dataset.js'
import type { Figure } from './figure.js'
import { type Label, labelsOf } from './labels.js'
import { Scale, stack } from './scale.js'
import { toNumber } from './source.js'
import { amountText, measureTitle, shortText } from './text.js'

/** A dataset with its words and its scale, ready to draw. */
export interface Plot {
  groups: Label[]
  /** A chart that is not split has one, named after its measure. */
  series: Label[]
  /** For each group, the value of each series. */
  values: PlotValue[][]
  isSplit: boolean
  /** Whether the series of a group are drawn on top of each other, or else each from zero. */
  isStacked: boolean
  scale: Scale
  /** The text of each of the scale's ticks. */
  ticks: string[]
}

export interface PlotValue {
  /** Absent where there is nothing to draw. */
  number?: number
  text: string
}

export async function plotOf(
  ctx: HttpContext,
  figure: Figure,
  { groups, series, amounts }: Dataset,
  isStacked: boolean
): Promise<Plot> {
  const { measure } = figure
  const numbers = amounts.map((row) => row.map(toNumber))
  const scale = new Scale(
    isStacked ? numbers.flatMap(stack).flat() : numbers.flat(),
    numbers.flat().every(Number.isInteger)
  )
  const largest = Math.max(...scale.ticks.map(Math.abs))

  return {
    groups: await labelsOf(ctx, groups),
    series: series ? await labelsOf(ctx, series) : [{ text: measureTitle(figure), tone: '0' }],
    values: amounts.map((row) =>
      row.map((amount) => ({
        number: amount && toNumber(amount),
        text: amountText(measure, amount),
      }))
    ),
    isSplit: Boolean(series),
    isStacked,
    scale,
    ticks: scale.ticks.map((tick) => shortText(measure, tick, largest)),
  }
}
