import { createStyling, type Styling } from '../../styles/index.js'
import { remember } from './registry.js'

const styling = createStyling(remember)

/**
 * Turns an object or a template of CSS into a scoped class. A page carries the rules of the
 * classes that it uses.
 *
 * @example
 * const card = css({ 'padding': '1rem', '&-title': { fontWeight: 600 } })
 * const html = <article class={card}><h2 class={`${card}-title`}>Hello</h2></article>
 */
export const css: Styling['css'] = styling.css

/**
 * The shorthand form of `css`.
 *
 * @example
 * <div class={s('flex col p:1em bg:salmon', { hover: 'bg:tomato', media: { mobile: 'p:0' } })} />
 */
export const s: Styling['s'] = styling.s
