import type { ApplicationService } from '@adonisjs/core/types'

export default class ViewsProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
