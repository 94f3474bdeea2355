import type { ApplicationService } from '@adonisjs/core/types'

export default class IslandsProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
