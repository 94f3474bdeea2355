import type { ApplicationService } from '@adonisjs/core/types'

export default class LiveProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
