import type { ApplicationService } from '@adonisjs/core/types'

export default class ResourcesProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
