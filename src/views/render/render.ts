import { AsyncLocalStorage } from 'node:async_hooks'
import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import type { Logger } from '@adonisjs/core/logger'
import app from '@adonisjs/core/services/app'
import { inLocaleOf } from '../../i18n/index.js'
import { E_NO_RENDER } from '../errors.js'
import type { HeadEntry } from '../head/tags.js'
import type { Region } from '../streaming/region.js'

// Our own storage, because an app may have `useAsyncLocalStorage` off.
const storage = new AsyncLocalStorage<{ render: Render; inLayout: boolean }>()

export function currentRender(): Render | undefined {
  return storage.getStore()?.render
}

export function isInLayout(): boolean {
  return storage.getStore()?.inLayout ?? false
}

export function renderFor(component: string): Render {
  const render = currentRender()
  if (!render) throw new E_NO_RENDER([component])
  return render
}

/**
 * The state of one page or fragment while it renders. A component can only return HTML,
 * so it records its data here and returns a marker: an HTML comment that refers to that data.
 */
export class Render {
  readonly heads: HeadEntry[] = []
  readonly regions: Region[] = []
  readonly slots = new Map<string, JSX.Element[]>()
  readonly shownSlots = new Set<string>()
  readonly styles = new Map<string, string>()
  /** Whether the shell goes out before its boundaries are ready. */
  streams = false
  /** Set once the layouts have run. */
  hasShell = false

  #id?: string
  #controller?: AbortController
  #ended = false

  constructor(readonly ctx?: HttpContext) {}

  /** Part of every marker. Kita leaves `<` alone in attributes, so a marker must not be guessable. */
  get id(): string {
    return (this.#id ??= randomUUID().slice(-12))
  }

  get ended(): boolean {
    return this.#ended
  }

  get signal(): AbortSignal {
    if (this.#controller) return this.#controller.signal

    this.#controller = new AbortController()
    if (this.#ended) this.#controller.abort()
    else if (!this.ctx?.response.finished) this.ctx?.response.onFinish(() => this.end())
    return this.#controller.signal
  }

  run<Result>(callback: () => Result, inLayout = false): Result {
    return storage.run({ render: this, inLayout }, () => inLocaleOf(this.ctx, callback))
  }

  /** Aborts pending work and closes every region. */
  end(): void {
    if (this.#ended) return

    this.#ended = true
    this.#controller?.abort()
    for (const region of this.regions.splice(0)) region.close?.()
  }

  /** Logs an error that no exception handler will see, unless `end()` caused it. */
  report(error: unknown): void {
    if (this.#ended && error instanceof Error && error.name === 'AbortError') return

    const log = (logger: Logger) => logger.error({ err: error }, 'A component failed')
    if (this.ctx) log(this.ctx.logger)
    else void app.container.make('logger').then(log)
  }
}

/**
 * Logs unhandled rejections from components, which would otherwise end the process. Kita drops a
 * promise when a sibling throws, and awaits those in a nested array one by one. Node calls the
 * listener in the promise's async context, which identifies the render.
 */
export function containStrayRejections(): () => void {
  function onUnhandled(error: unknown): void {
    const render = currentRender()
    if (render) {
      render.report(error)
    } else if (process.listenerCount('unhandledRejection') === 1) {
      throw error
    }
  }

  process.on('unhandledRejection', onUnhandled)
  return () => process.off('unhandledRejection', onUnhandled)
}
