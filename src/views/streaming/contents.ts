import type { Render } from '../render/render.js'
import { markersIn } from './region.js'

/** The content that each region has so far. */
export class Contents {
  #render: Render
  #byRegion = new Map<number, string>()

  constructor(render: Render) {
    this.#render = render
  }

  put(index: number, html: string, how: 'replace' | 'append'): void {
    this.#byRegion.set(index, how === 'append' ? this.#byRegion.get(index) + html : html)
  }

  /** Writes every region's content in its place, without the markers. */
  expand(html: string): string {
    let expanded = ''
    let from = 0
    let replacing: number | undefined

    for (const { index, closes, start, end } of markersIn(this.#render, html)) {
      if (replacing === undefined) expanded += html.slice(from, start)
      from = end

      if (closes && replacing === index) {
        replacing = undefined
      } else if (!closes && replacing === undefined && this.#byRegion.has(index)) {
        expanded += this.expand(this.#byRegion.get(index)!)
        replacing = index
      }
    }
    return expanded + html.slice(from)
  }
}
