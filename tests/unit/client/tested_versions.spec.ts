import { readFileSync } from 'node:fs'
import app from '@adonisjs/core/services/app'
import { test } from '@japa/runner'

const manifestIn = (folder: string) =>
  JSON.parse(readFileSync(app.makePath(folder, 'package.json'), 'utf8'))

test.group('Libraries whose private parts the client uses', () => {
  test('an app gets the very Turbo that was tested', ({ assert }) => {
    const { version } = manifestIn('node_modules/@hotwired/turbo')
    assert.equal(manifestIn('.').dependencies['@hotwired/turbo'], version)
  })

  // As a dependency it would be installed beside the app's own, and hooks need a single Preact.
  test("an app's Preact is at most a patch ahead of the tested one", ({ assert }) => {
    const { version } = manifestIn('node_modules/preact')
    const { dependencies, peerDependencies } = manifestIn('.')

    assert.equal(peerDependencies.preact, `~${version}`)
    assert.notProperty(dependencies, 'preact')
  })
})
