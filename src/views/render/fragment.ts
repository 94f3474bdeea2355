import type { Styles } from '../../styles/types.js'
import { takeHeads } from '../head/head.js'
import { settle } from '../streaming/settle.js'
import { stylesIn } from '../styles/registry.js'
import { type Content, toHtml } from './content.js'
import { Render } from './render.js'

export interface Fragment {
  html: string
  /** The rules of the scoped classes in the HTML, by class name. */
  styles: Styles
}

/**
 * Renders for no request in particular, as for a push or an email. Pass a function, and its
 * components cannot reach the request that is being answered.
 *
 * @example
 * const { html, styles } = await renderFragment(() => <Message text={text} />)
 */
export function renderFragment(content: Content): Promise<Fragment> {
  const render = new Render()

  return render.run(async () => {
    try {
      const { html } = takeHeads(render, await settle(render, await toHtml(content)))
      return { html, styles: stylesIn(html) }
    } finally {
      render.end()
    }
  })
}
