/** The elements that `<Live>` renders. */
export function liveElements(): Element[] {
  return [...document.querySelectorAll('anemone-live')]
}

/** The page's channels, with the given attributes of each, as one text to compare. */
export function describeWatches(...attributes: string[]): string {
  const described = liveElements().map((live) => attributes.map((name) => live.getAttribute(name)))
  return [...new Set(described.map(String))].sort().join(' ')
}

/** Asks for each channel from the moment at which its part of the page was rendered. */
export function streamUrl(): string {
  const groups: Record<string, Record<string, string>> = {}

  for (const live of liveElements()) {
    const [since, channel, proof] = ['since', 'channel', 'proof'].map((name) =>
      live.getAttribute(name)!
    )
    groups[since] ??= {}
    groups[since][channel] = `${channel}.${proof}`
  }

  const watches = Object.entries(groups).map(([since, tokens]) => [since, ...Object.values(tokens)])
  return `/__anemone/live?${watches.map((watch) => `watch=${watch.join('~')}`).join('&')}`
}
