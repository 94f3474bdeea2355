import type { Render } from '../render/render.js'
import { Contents } from '../streaming/contents.js'
import { takeHeads } from './head.js'
import { type HeadTags, headTags } from './tags.js'

type HeadChange = [stale: string[], html: string]

const REGION_WITH_MARKERS = /<!--\w+:(\d+)-->(?!<!--\/)/g

/** Keeps the head of a streamed page what it would be, were the page so far rendered whole. */
export class LateHead {
  #render: Render
  #marker: RegExp
  #shell: string
  #contents: Contents
  #sent: HeadTags
  /** The regions that may take a `Head` with them when they are replaced. */
  #holders = new Set<number>()

  constructor(render: Render, shell: string) {
    this.#render = render
    this.#marker = new RegExp(`<!--/?${render.id}[:#]\\d+-->`, 'g')
    this.#shell = this.#outline(shell)
    this.#contents = new Contents(render)
    this.#sent = this.#tags()
  }

  /** Takes note of a region's new content, and gives what that changes in the head. */
  change(index: number, html: string, how: 'replace' | 'append'): HeadChange | undefined {
    const outline = this.#outline(html)
    this.#contents.put(index, outline, how)

    const mayLoseHead = how === 'replace' && this.#holders.has(index)
    if (!outline.includes('#') && !mayLoseHead) return

    const before = this.#sent
    const after = (this.#sent = this.#tags())
    const keys = new Set([...before.keys(), ...after.keys()])
    const changed = [...keys].filter((key) => before.get(key) !== after.get(key))
    if (changed.length > 0) return [changed, changed.map((key) => after.get(key) ?? '').join('')]
  }

  /** The markers alone, so that no content is kept after it is sent. */
  #outline(html: string): string {
    const outline = html.match(this.#marker)?.join('') ?? ''
    for (const [, index] of outline.matchAll(REGION_WITH_MARKERS)) this.#holders.add(Number(index))
    return outline
  }

  #tags(): HeadTags {
    return headTags(takeHeads(this.#render, this.#contents.expand(this.#shell)).heads)
  }
}
