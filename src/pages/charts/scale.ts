const WANTED_STEPS = 4
const MIN_STEP = 1e-300

/** A value axis that includes zero, and begins and ends on round numbers. */
export class Scale {
  /** Evenly spaced, from the lowest. */
  readonly ticks: number[]

  /** @param isWhole Whether the values are whole numbers, so that no tick lies between two. */
  constructor(values: number[], isWhole: boolean) {
    const low = values.reduce((a, b) => Math.min(a, b), 0)
    const high = values.reduce((a, b) => Math.max(a, b), 0) || Number(low === 0)
    const step = roundStep(Math.max((high - low) / WANTED_STEPS, isWhole ? 1 : MIN_STEP))

    const first = Math.floor(withoutNoise(low / step))
    const last = Math.ceil(withoutNoise(high / step))
    this.ticks = Array.from({ length: last - first + 1 }, (_, index) =>
      withoutNoise((first + index) * step)
    )
  }

  /** How far along the axis a value lies, from 0 to 100. */
  at(value: number): number {
    const low = this.ticks[0]
    return ((value - low) / (this.ticks.at(-1)! - low)) * 100
  }
}

/** The nearest of 1, 2, 5, 10, 20 and so on. */
function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step))
  const digit = step / power
  return power * (digit > 7 ? 10 : digit > 3 ? 5 : digit > 1.5 ? 2 : 1)
}

/** Turns 0.30000000000000004 into 0.3, and -0 into 0. */
const withoutNoise = (value: number) => Number(value.toPrecision(12))

/** A coordinate for SVG. */
export const rounded = (value: number): number => Number(value.toFixed(2))
export const percent = (value: number): string => `${rounded(value)}%`

/** Where each value begins and ends in a stack. Negative values stack away from the others. */
export function stack(values: number[]): [from: number, to: number][] {
  let [below, above] = [0, 0]
  return values.map((value) => (value < 0 ? [below, (below += value)] : [above, (above += value)]))
}
