type Measure = () => number | Promise<number>

export function percentile(samples: number[], fraction: number): number {
  const sorted = samples.toSorted((a, b) => a - b)
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))]
}

export const median = (samples: number[]): number => percentile(samples, 0.5)

/**
 * Measures the contenders in turn, round after round, so that a drift in the machine's speed hits
 * them alike. The first round only warms up. Gives each contender's median.
 */
export async function interleave<Name extends string>(
  contenders: Record<Name, Measure>,
  rounds = 5
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[]
  const samples = new Map(names.map((name) => [name, [] as number[]]))

  for (let round = 0; round <= rounds; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      const sample = await contenders[name]()
      if (round > 0) samples.get(name)!.push(sample)
    }
  }

  const medians = names.map((name) => [name, median(samples.get(name)!)])
  return Object.fromEntries(medians)
}
