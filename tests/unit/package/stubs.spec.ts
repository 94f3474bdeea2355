import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from '@japa/runner'
import { scratch } from '#tests/support/environment'
import { writeStubs } from '../../../scripts/package/stubs.js'

test.group('The skeleton of a new app', () => {
  test('is cut from the example app, and keeps nothing that only the example has', async ({
    assert,
  }) => {
    const target = join(scratch, 'stubs')
    await writeStubs(target)

    const files = globSync(join(target, 'app/**/*.{js,json,ts,tsx,template}'))
    const leftovers = files.filter((file) =>
      /oauth|anemone-source|ticket/i.test(readFileSync(file, 'utf8'))
    )
    assert.isAbove(files.length, 50)
    assert.deepEqual(leftovers, [])
  })
})
