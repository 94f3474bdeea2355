import type { ApplicationService } from '@adonisjs/core/types'

export default class BrowserProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
