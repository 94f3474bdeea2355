import { test } from '@japa/runner'
import { defineConfig } from 'adonis-anemone'

test.group('defineConfig', () => {
  test('fills in the defaults around what is given', ({ assert }) => {
    const { limits } = defineConfig({ limits: { maxPerPage: 500 } })

    assert.containsSubset(limits, { maxPerPage: 500, perPage: 20, jsonBytes: 1024 * 1024 })
  })

  test('names a wrong setting: {message}')
    .with([
      { config: { limits: { perPage: 0 } }, message: '"limits.perPage" must be greater' },
      { config: { limits: { perPage: 300 } }, message: '"limits.perPage" must be less' },
      { config: { limits: { perPages: 5 } }, message: '"limits.perPages" is not allowed' },
    ])
    .run(({ assert }, { config, message }) => {
      assert.throws(() => defineConfig(config as any), new RegExp(`anemone.ts: ${message}`))
    })
})
