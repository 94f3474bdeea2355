import { currentRender, isInLayout, type Render } from '../render/render.js'
import { headTags } from './tags.js'

/** The props of {@link Head}. */
export interface HeadProps {
  title?: string
  /** Wraps the titles of pages, with `%s` for the title. It is meant for layouts. */
  titleTemplate?: string
  description?: string
  /** The page's preferred URL, also given as `og:url`. */
  canonical?: string
  /** The URL of `og:image`. */
  image?: string
  /** `og:type`, such as `article`. */
  type?: string
  robots?: string
  /** Any other `meta` elements by name or property. `null` takes a layout's away. */
  meta?: Record<string, string | null | undefined>
}

export interface HeadEntry {
  props: HeadProps
  fromLayout: boolean
}

/**
 * Sets the document's title and metadata from any depth. A page wins over its layouts, and a later
 * `Head` over an earlier one.
 *
 * @example
 * <Head title={ticket.title} description="A ticket" canonical={url} />
 */
export function Head(props: HeadProps): JSX.Element {
  const render = currentRender()
  if (!render) return [...headTags([{ props, fromLayout: false }]).values()].join('')

  const index = render.heads.push({ props, fromLayout: isInLayout() }) - 1
  return `<!--${render.id}#${index}-->`
}

/** Takes the markers of `Head` out of some HTML, and gives their entries in the document's order. */
export function takeHeads(render: Render, html: string): { html: string; heads: HeadEntry[] } {
  const heads: HeadEntry[] = []
  if (render.heads.length === 0) return { html, heads }

  const [first, ...parts] = html.split(`<!--${render.id}#`)
  let rest = first
  for (const part of parts) {
    const end = part.indexOf('-->')
    heads.push(render.heads[Number(part.slice(0, end))])
    rest += part.slice(end + '-->'.length)
  }
  return { html: rest, heads }
}
