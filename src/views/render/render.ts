import { AsyncLocalStorage } from 'node:async_hooks'
import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import type { Logger } from '@adonisjs/core/logger'
import app from '@adonisjs/core/services/app'
import { E_NO_RENDER } from '../errors.js'
import type { HeadEntry } from '../head/head.js'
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
 * What the components of one page or fragment leave for the framework. A Kita component can only
 * return a string, so it records its part here and returns a comment that refers to it.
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
    return storage.run({ render: this, inLayout }, callback)
  }

  /** Stops all that is still at work, and lets go of what it has made. */
  end(): void {
    if (this.#ended) return

    this.#ended = true
    this.#controller?.abort()
    for (const region of this.regions.splice(0)) region.close?.()
  }

  /** Logs an error that no exception handler will see. Those that stopping causes are no news. */
  report(error: unknown): void {
    if (this.#ended && error instanceof Error && error.name === 'AbortError') return

    const log = (logger: Logger) => logger.error({ err: error }, 'A component failed')
    if (this.ctx) log(this.ctx.logger)
    else void app.container.make('logger').then(log)
  }
}
