type Target = { atLeast: number } | { atMost: number }

const format = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format

export function heading(title: string): void {
  console.log(`\n${title}`)
}

export function figures(values: Record<string, number>, unit: string): void {
  for (const [name, value] of Object.entries(values)) figure(name, value, unit)
}

/** Prints one figure and, where it has a target, whether that was met. */
export function figure(name: string, value: number, unit: string, target?: Target): void {
  const line = `  ${name.padEnd(52)}${format(value).padStart(9)} ${unit}`
  console.log(target ? `${line}  ${verdict(value, target)}` : line)
}

function verdict(value: number, target: Target): string {
  const [met, bound] =
    'atLeast' in target
      ? [value >= target.atLeast, `at least ${target.atLeast}`]
      : [value <= target.atMost, `at most ${target.atMost}`]
  return `(${bound}: ${met ? 'met' : 'MISSED'})`
}
