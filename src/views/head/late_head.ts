import type { Render } from '../render/render.js'
import { markersIn } from '../streaming/region.js'
import { Contents } from '../streaming/settle.js'
import { takeHeads } from './head.js'
import { type HeadTags, headTags } from './tags.js'

type HeadChange = [stale: string[], html: string]

/** Keeps the head of a streamed page what it would be, were the page so far rendered whole. */
export class LateHead {
  #render: Render
  #shell: string
  #contents: Contents
  #sent: HeadTags
  #marker: RegExp
  #hasLateHeads: boolean

  constructor(render: Render, shell: string) {
    this.#render = render
    this.#marker = new RegExp(`<!--/?${render.id}[:#]\\d+-->`, 'g')
    this.#shell = this.#outline(shell)
    this.#contents = new Contents(render)
    this.#sent = this.#tags()
    this.#hasLateHeads = this.#hasHeadInRegion(this.#shell)
  }

  /** Takes note of a region's new content, and gives what that changes in the head. */
  change(index: number, html: string, how: 'replace' | 'append'): HeadChange | undefined {
    const outline = this.#outline(html)
    this.#contents.put(index, outline, how)

    const bringsHead = outline.includes('#')
    this.#hasLateHeads ||= bringsHead
    if (!bringsHead && !(this.#hasLateHeads && how === 'replace')) return

    const before = this.#sent
    const after = (this.#sent = this.#tags())
    const keys = new Set([...before.keys(), ...after.keys()])
    const changed = [...keys].filter((key) => before.get(key) !== after.get(key))
    if (changed.length > 0) return [changed, changed.map((key) => after.get(key) ?? '').join('')]
  }

  /** The markers alone, so that no content is kept after it is sent. */
  #outline(html: string): string {
    return html.match(this.#marker)?.join('') ?? ''
  }

  #tags(): HeadTags {
    return headTags(takeHeads(this.#render, this.#contents.expand(this.#shell)).heads)
  }

  #hasHeadInRegion(outline: string): boolean {
    let depth = 0
    let from = 0
    for (const { closes, start, end } of markersIn(this.#render, outline)) {
      if (depth > 0 && start > from) return true
      depth += closes ? -1 : 1
      from = end
    }
    return false
  }
}
