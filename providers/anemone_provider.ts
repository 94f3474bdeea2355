import ApiProvider from '../src/api/provider.js'
import { checkAdonis } from '../src/config/index.js'
import HttpProvider from '../src/http/provider.js'
import I18nProvider from '../src/i18n/provider.js'
import IslandsProvider from '../src/islands/provider.js'
import LiveProvider from '../src/live/provider.js'
import PagesProvider from '../src/pages/provider.js'
import LucidProvider from '../src/lucid/provider.js'
import ResourcesProvider from '../src/resources/provider.js'
import ViewsProvider from '../src/views/provider.js'
import { CompositeProvider } from './composite_provider.js'

/** The one provider that an app lists. */
export default class AnemoneProvider extends CompositeProvider {
  static readonly parts = [
    I18nProvider,
    ViewsProvider,
    LucidProvider,
    ResourcesProvider,
    ApiProvider,
    HttpProvider,
    LiveProvider,
    IslandsProvider,
    PagesProvider,
  ] as const

  async boot(): Promise<void> {
    await checkAdonis(this.app)
    await super.boot()
  }
}
