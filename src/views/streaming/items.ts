import type { Render } from '../render/render.js'

/** An async iterable, or a function that makes one. Its signal fires once no item is wanted. */
export type Source<Item> =
  | AsyncIterable<Item>
  | ((signal: AbortSignal) => AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>)

/** Reads the source of a `Stream`. A function is called only once its items are wanted. */
export class Items<Item> {
  #render: Render
  #source: Source<Item>
  #iterator?: AsyncIterator<Item>
  #controller = new AbortController()

  constructor(render: Render, source: Source<Item>) {
    this.#render = render
    this.#source = source
    if (typeof source !== 'function') this.#iterator = source[Symbol.asyncIterator]()
  }

  async next(): Promise<IteratorResult<Item, unknown>> {
    const { signal } = this.#controller

    if (!this.#iterator && !signal.aborted && typeof this.#source === 'function') {
      const iterable = await this.#source(signal)
      this.#iterator = iterable[Symbol.asyncIterator]()
      if (signal.aborted) this.close()
    }
    return this.#iterator?.next() ?? { done: true, value: undefined }
  }

  /** A generator that is waiting takes no notice of `return()`, which is what the signal is for. */
  close(): void {
    const iterator = this.#iterator
    this.#iterator = undefined
    this.#controller.abort()

    Promise.try(() => iterator?.return?.()).catch((error) => {
      if (error?.name !== 'AbortError') this.#render.report(error)
    })
  }
}
