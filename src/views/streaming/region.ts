import type { Render } from '../render/render.js'
import type { Catch } from './catch.js'

interface Shared {
  catch?: Catch
  /** Lets go of what the region holds, when it fails or leaves the page, or the render ends. */
  close?: () => void
}

export interface SuspenseRegion extends Shared {
  kind: 'suspense'
  content: Promise<string>
  timeout: number
}

export interface StreamRegion extends Shared {
  kind: 'stream'
  /** The HTML of the next item, or `undefined` after the last. */
  next(): Promise<string | undefined>
  endless: boolean
  timeout: number
}

export interface GuardRegion extends Shared {
  kind: 'guard'
}

/** A part of the page that changes after the shell. */
export type Region = SuspenseRegion | StreamRegion | GuardRegion

/** Marks a region off with comments, which unlike an element are valid in `tbody`, `p` or `select`. */
export function addRegion(render: Render, region: Region): (content: string) => string {
  if (render.ended) region.close?.()

  const label = `${render.id}:${render.ended ? '' : render.regions.push(region) - 1}`
  return (content) => `<!--${label}-->${content}<!--/${label}-->`
}

export interface Marker {
  index: number
  closes: boolean
  start: number
  end: number
}

export function* markersIn(render: Render, html: string): Generator<Marker> {
  const label = `${render.id}:`

  for (let at = html.indexOf(label); at >= 0; at = html.indexOf(label, at + 1)) {
    const closes = html[at - 1] === '/'
    const start = at - (closes ? '<!--/' : '<!--').length
    if (!html.startsWith('<!--', start)) continue

    const digitsEnd = html.indexOf('-->', at)
    const index = Number(html.slice(at + label.length, digitsEnd))
    yield { index, closes, start, end: digitsEnd + '-->'.length }
  }
}
