import { test } from '@japa/runner'
import { measureSizes } from '../../../bench/size/bundle.js'

test.group('The client', () => {
  test('is at most 33 KB gzipped', async ({ assert }) => {
    const { client } = await measureSizes()
    assert.isAtMost(client, 33_000)
  })
})
