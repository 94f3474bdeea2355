import type { HttpContext } from '@adonisjs/core/http'
import { E_RENDER_ABORTED } from '../errors.js'
import { takeHeads } from '../head/head.js'
import { canStream, STREAMING_VARIES_BY } from '../streaming/can_stream.js'
import { acceptWholePage } from '../streaming/no_script.js'
import { PageStream } from '../streaming/page_stream.js'
import { redirectTarget } from '../streaming/redirect.js'
import { settle } from '../streaming/settle.js'
import { stylesIn } from '../styles/registry.js'
import { assemble } from './assemble.js'
import { toHtml, watched } from './content.js'
import type { RenderOptions, StreamOptions, View } from './jsx.js'
import { layoutsFor } from './layouts.js'
import { Render } from './render.js'
import { LAYOUT_VARIES_BY, wantsFragment } from './request_kind.js'

type Untyped<Options> = Options & { data?: object }

/** Renders components as the answer to one request. */
export class JsxRenderer {
  #ctx: HttpContext
  #streaming?: Promise<void>
  #lastPage?: string

  constructor(ctx: HttpContext) {
    this.#ctx = ctx
  }

  /** Settles once the shell of a streamed page is ready. */
  get streaming(): Promise<void> | undefined {
    return this.#streaming
  }

  /** What was rendered last, which the handler may or may not answer with. */
  get lastPage(): string | undefined {
    return this.#lastPage
  }

  /** The request headers that have had a say in the answer. */
  get variesBy(): string {
    return this.#streaming ? `${LAYOUT_VARIES_BY}, ${STREAMING_VARIES_BY}` : LAYOUT_VARIES_BY
  }

  async render(view: View<object>, options: Untyped<RenderOptions> = {}): Promise<string> {
    const render = new Render(this.#ctx)
    try {
      return await this.#whole(render, view, options)
    } catch (error) {
      throw render.ended ? new E_RENDER_ABORTED() : error
    } finally {
      render.end()
    }
  }

  stream(view: View<object>, options: Untyped<StreamOptions> = {}): Promise<void> {
    return (this.#streaming = watched(this.#stream(view, options)))
  }

  async #stream(view: View<object>, options: Untyped<StreamOptions>): Promise<void> {
    const { request, response } = this.#ctx
    const render = new Render(this.#ctx)
    const page = { ...options, data: { rid: render.id, ...options.data } }

    response.onFinish(() => render.end())
    acceptWholePage(this.#ctx)

    try {
      if (!canStream(request)) return this.#send(await this.#whole(render, view, page))

      render.streams = true
      const shell = await this.#shell(render, view, page)
      if (render.ended || response.hasLazyBody) return

      if (render.regions.length === 0) this.#send(this.#finish(render, shell))
      else render.run(() => new PageStream(render, this.#ctx).start(shell))
    } catch (error) {
      if (render.ended) return

      render.end()
      if (!options.errorCallback || redirectTarget(error)) throw error

      const [body, status = 500] = options.errorCallback(error as Error)
      response.status(status).type('text').send(body)
    }
  }

  /** A component may have answered already, with a redirect. */
  #send(html: string): void {
    if (!this.#ctx.response.hasLazyBody) this.#ctx.response.send(html)
  }

  async #whole(render: Render, view: View<object>, options: Untyped<RenderOptions>) {
    const shell = await this.#shell(render, view, options)
    const html = render.regions.length > 0 ? await render.run(() => settle(render, shell)) : shell
    return this.#finish(render, html)
  }

  async #shell(render: Render, view: View<object>, { data = {}, layout }: Untyped<RenderOptions>) {
    let html = await render.run(() => toHtml(typeof view === 'function' ? view(data) : view))

    const layouts = wantsFragment(this.#ctx.request, html) ? [] : await layoutsFor(html, layout)
    for (const wrap of layouts) html = await render.run(() => wrap({ children: html }), true)

    render.hasShell = true
    return html
  }

  #finish(render: Render, marked: string): string {
    const { html, heads } = takeHeads(render, marked)
    const styles = render.run(() => stylesIn(html))
    return (this.#lastPage = assemble(render, { html, heads, styles }))
  }
}
