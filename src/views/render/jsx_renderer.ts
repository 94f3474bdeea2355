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
import { watched } from './content.js'
import { type LayoutOption, layoutsFor } from './layouts.js'
import { Render } from './render.js'
import { LAYOUT_VARIES_BY, vary, wantsFragment } from './request_kind.js'

/** A component, or HTML that is already rendered. */
export type View<Props> = ((props: Props) => JSX.Element) | JSX.Element

export interface RenderOptions {
  /** In place of the configured layout: another, several from the outermost in, or `false`. */
  layout?: LayoutOption
}

export interface StreamOptions extends RenderOptions {
  /** Answers in the exception handler's place when the shell fails: `[body, status]`. */
  errorCallback?: (error: NodeJS.ErrnoException) => [string, number?]
}

/** `data` is required exactly when the component has a required prop. */
type WithData<Props, Options> = {} extends Props
  ? [options?: Options & { data?: Props }]
  : [options: Options & { data: Props }]

type Untyped<Options> = Options & { data?: object }

/** `ctx.jsx`: renders components as the answer to one request. */
export class JsxRenderer {
  #ctx: HttpContext
  #streaming?: Promise<void>
  #lastPage?: string

  constructor(ctx: HttpContext) {
    this.#ctx = ctx
  }

  /** @internal Settles once the shell of a streamed page is ready. */
  get streaming(): Promise<void> | undefined {
    return this.#streaming
  }

  /** @internal What was rendered last, which the handler may or may not answer with. */
  get lastPage(): string | undefined {
    return this.#lastPage
  }

  /**
   * Renders a page in its layout, whole.
   *
   * @example
   * router.get('/about', ({ jsx }) => jsx.render(About, { data: { team }, layout: Wide }))
   */
  render<Props extends object = {}>(
    view: View<Props>,
    ...options: WithData<NoInfer<Props>, RenderOptions>
  ): Promise<string>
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

  /**
   * Sends a page's shell at once, and each of its boundaries when that is ready.
   *
   * @example
   * router.get('/report', ({ jsx }) => jsx.stream(Report))
   */
  stream<Props extends object = {}>(
    view: View<Props>,
    ...options: WithData<NoInfer<Omit<Props, 'rid'>>, StreamOptions>
  ): Promise<void>
  stream(view: View<object>, options: Untyped<StreamOptions> = {}): Promise<void> {
    return (this.#streaming = watched(this.#stream(view, options)))
  }

  async #stream(view: View<object>, options: Untyped<StreamOptions>): Promise<void> {
    const { request, response } = this.#ctx
    const render = new Render(this.#ctx)
    const page = { ...options, data: { rid: render.id, ...options.data } }

    response.onFinish(() => render.end())
    vary(response, STREAMING_VARIES_BY)
    acceptWholePage(this.#ctx)

    try {
      if (!canStream(request)) return this.#send(await this.#whole(render, view, page))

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
    const { request, response } = this.#ctx
    vary(response, LAYOUT_VARIES_BY)

    let html = await render.run(() => (typeof view === 'function' ? view(data) : view))

    const layouts = wantsFragment(request, html) ? [] : await layoutsFor(layout)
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
