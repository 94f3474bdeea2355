import app from '@adonisjs/core/services/app'
import type { Children } from '@kitajs/html'
import { E_INVALID_CONFIG, settings } from '../../config/index.js'
import { currentLocale } from '../../i18n/index.js'
import { E_LATE_FILL } from '../errors.js'
import { isDocument } from '../head/document.js'
import { forBothDialects } from '../markup/dialects.js'
import { markHandled, markup, renderContent, toMarkup } from '../markup/markup.js'
import { currentRender, renderFor } from './render.js'

/**
 * The props of a layout. `children` is the page, or an inner layout.
 * @example const Narrow = ({ children }: LayoutProps) => <main class="narrow">{children}</main>
 */
export interface LayoutProps {
  children?: Children
}

/**
 * A component that wraps pages. The outermost returns `<html>`.
 * @example const layouts: Layout[] = [AppLayout, SettingsLayout]
 */
export type Layout = (props: { children: JSX.Element }) => JSX.Element

/** One layout, several from the outermost in, or `false` for none. */
export type LayoutOption = Layout | Layout[] | false

type LayoutImport = () => Promise<{ default: Layout }>

const NO_DEFAULT_EXPORT = '"views.layout" must import a module whose default export is the layout'

const imported = new WeakMap<LayoutImport, Layout>()

const VIEWPORT = '<meta name="viewport" content="width=device-width, initial-scale=1">'

/** The layout of an app that configures none. */
export const BareLayout: Layout = async ({ children }) => {
  const { tag, dir } = currentLocale()
  const html = `<html lang="${tag}"${dir === 'rtl' ? ' dir="rtl"' : ''}>`
  return markup(`${html}<head>${VIEWPORT}</head><body>${await children}</body></html>`)
}

/** The layouts to put a page in, from the innermost out. */
export function layoutsFor(page: string, option?: LayoutOption): Layout[] | Promise<Layout[]> {
  if (option) return Array.isArray(option) ? option.toReversed() : [option]
  if (option === false || isDocument(page)) return []

  const load = settings().views.layout as LayoutImport | undefined
  if (!load) return [BareLayout]

  const layout = imported.get(load)
  return layout ? [layout] : importLayout(load)
}

async function importLayout(load: LayoutImport): Promise<Layout[]> {
  const { default: layout } = await load()
  if (typeof layout !== 'function') throw new E_INVALID_CONFIG([NO_DEFAULT_EXPORT])

  // Not cached in development, so that hot reloading picks up edits.
  if (!app.inDev) imported.set(load, layout)
  return [layout]
}

/**
 * Sends its children to the layout's `Slot` of that name. Several add up.
 * @example <Fill slot="aside"><Filters /></Fill>
 */
export const Fill = forBothDialects(
  ({ slot, children }: { slot: string; children?: Children }): JSX.Element => {
    const { slots, shownSlots, hasShell } = renderFor('Fill')
    if (hasShell || shownSlots.has(slot)) throw new E_LATE_FILL([slot])

    slots.set(slot, [...(slots.get(slot) ?? []), markHandled(markup(renderContent(children)))])
    return ''
  }
)

/**
 * A place in a layout that pages can fill. Its children show when none does.
 * @example <aside><Slot name="aside">Nothing here</Slot></aside>
 */
export const Slot = forBothDialects(
  ({ name, children }: { name: string; children?: Children }): JSX.Element => {
    const fallback = markHandled(markup(renderContent(children)))
    const render = currentRender()
    render?.shownSlots.add(name)

    const filled = render?.slots.get(name)
    return filled ? toMarkup(filled) : fallback
  }
)

/**
 * Whether the page has filled a slot.
 * @example <body class={hasSlot('aside') ? 'two-columns' : 'one-column'} />
 */
export function hasSlot(name: string): boolean {
  return currentRender()?.slots.has(name) ?? false
}
