import type { HttpContext } from '@adonisjs/core/http'
import { JsxRenderer } from './jsx_renderer.js'
import type { LayoutOption } from './layouts.js'

/** A component, or HTML that is already rendered. */
export type View<Props> = ((props: Props) => JSX.Element) | JSX.Element

/** The options of `jsx.render`, beside `data`. */
export interface RenderOptions {
  /** In place of the configured layout: another, several from the outermost in, or `false`. */
  layout?: LayoutOption
}

/** The options of `jsx.stream`, beside `data`. */
export interface StreamOptions extends RenderOptions {
  /** Answers in the exception handler's place when the shell fails: `[body, status]`. */
  errorCallback?: (error: NodeJS.ErrnoException) => [string, number?]
}

/** `data` is required exactly when the component has a required prop. */
type WithData<Props, Options> = {} extends Props
  ? [options?: Options & { data?: Props }]
  : [options: Options & { data: Props }]

type RenderMethod = <Props extends object = {}>(
  view: View<Props>,
  ...options: WithData<NoInfer<Props>, RenderOptions>
) => Promise<string>

/** `ctx.jsx`. Calling it is short for `render`. */
export interface Jsx extends RenderMethod {
  /**
   * Renders a page in its layout, whole.
   *
   * @example
   * router.get('/about', ({ jsx }) => jsx.render(About, { data: { team }, layout: Wide }))
   */
  render: RenderMethod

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
}

const RENDERER = Symbol('renderer')

type WithRenderer = HttpContext & { [RENDERER]?: JsxRenderer }

export function createJsx(ctx: WithRenderer): Jsx {
  const renderer = (ctx[RENDERER] = new JsxRenderer(ctx))
  const render = renderer.render.bind(renderer)
  return Object.assign(render, { render, stream: renderer.stream.bind(renderer) }) as Jsx
}

/** There is none for a request that has not touched `ctx.jsx`. */
export function rendererOf(ctx: WithRenderer): JsxRenderer | undefined {
  return ctx[RENDERER]
}
