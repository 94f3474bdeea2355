import type { ApplicationService } from '@adonisjs/core/types'
import type { ContainerProviderContract } from '@adonisjs/core/types/app'
import ApiProvider from './api_provider.js'
import BrowserProvider from './browser_provider.js'
import IslandsProvider from './islands_provider.js'
import LiveProvider from './live_provider.js'
import PagesProvider from './pages_provider.js'
import ResourcesProvider from './resources_provider.js'
import ViewsProvider from './views_provider.js'

/** The one provider that an app lists. It takes each part of Anemone through the app's life. */
export default class AnemoneProvider implements ContainerProviderContract {
  /** Being public keeps the parts in the type declarations, with what they add to AdonisJS's types. */
  static readonly parts = [
    ViewsProvider,
    BrowserProvider,
    ResourcesProvider,
    ApiProvider,
    LiveProvider,
    IslandsProvider,
    PagesProvider,
  ] as const

  #parts: ContainerProviderContract[]

  constructor(app: ApplicationService) {
    this.#parts = AnemoneProvider.parts.map((Part) => new Part(app))
  }

  register(): void {
    for (const part of this.#parts) part.register?.()
  }

  async boot(): Promise<void> {
    for (const part of this.#parts) await part.boot?.()
  }

  async start(): Promise<void> {
    for (const part of this.#parts) await part.start?.()
  }

  async ready(): Promise<void> {
    for (const part of this.#parts) await part.ready?.()
  }

  async shutdown(): Promise<void> {
    for (const part of this.#parts.toReversed()) await part.shutdown?.()
  }
}
