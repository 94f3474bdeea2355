import type { ApplicationService } from '@adonisjs/core/types'
import { singleton } from '../config/index.js'
import { AppTranslations, type TranslationSource } from './catalog.js'

export default class I18nProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {
    const { container } = this.app
    if (container.hasBinding('i18n'))
      singleton(AppTranslations).source = (await container.make('i18n')) as TranslationSource

    const server = await container.make('server')
    server.use([() => import('./middleware.js')])
  }
}
