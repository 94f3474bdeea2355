import app from '@adonisjs/core/services/app'
import testUtils from '@adonisjs/core/services/test_utils'
import { apiClient } from '@japa/api-client'
import { assert } from '@japa/assert'
import { pluginAdonisJS } from '@japa/plugin-adonisjs'
import type { Config } from '@japa/runner/types'
import { migrateFresh } from '#tests/support/database'
import { baseUrl } from '#tests/support/environment'

export const japaConfig: Omit<Config, 'files' | 'suites'> = {
  plugins: [assert(), apiClient(baseUrl), pluginAdonisJS(app)],
  setup: [migrateFresh, () => testUtils.httpServer().start()],
  teardown: [() => app.terminate()],
}
