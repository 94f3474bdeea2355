import type { ApplicationService } from '@adonisjs/core/types'

export default class ApiProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {}
}
