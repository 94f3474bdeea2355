import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { test } from '@japa/runner'
import { launch, productionBuild } from '#tests/fixtures/production/build'

test.group('production: a boot that cannot succeed', (group) => {
  group.setup(async () => void (await productionBuild()))

  test('{name}="{value}" stops it, and is named')
    .with([
      { name: 'APP_KEY', value: '' },
      { name: 'APP_KEY', value: 'secret-but-short' },
      { name: 'APP_URL', value: 'tickets example' },
      { name: 'PORT', value: 'eighty' },
      { name: 'LOG_LEVEL', value: 'loud' },
      { name: 'DB_CONNECTION', value: 'oracle' },
      { name: 'DATABASE_URL', value: '' },
      { name: 'DATABASE_URL', value: 'postgres://app:secret@127.0.0.1/app' },
      { name: 'REDIS_URL', value: 'secret@127.0.0.1' },
      { name: 'SHUTDOWN_DELAY', value: '-1' },
      { name: 'SHUTDOWN_TIMEOUT', value: '30s' },
    ])
    .run(async ({ assert }, { name, value }) => {
      const server = await launch({ [name]: value })

      assert.isFalse(await server.started)
      assert.equal(await server.exitCode, 1)
      assert.match(server.output(), new RegExp(`- .*${name}`))
      if (value.includes('secret')) assert.notInclude(server.output(), value)
    })

  test("a file's path for PostgreSQL stops it", async ({ assert }) => {
    const server = await launch({ DB_CONNECTION: 'postgres' })

    assert.isFalse(await server.started)
    assert.include(server.output(), 'DATABASE_URL must be a postgres:// URL')
  })

  test('{what} ends the process')
    .with([
      {
        what: 'a wrong setting of Anemone',
        file: 'config/anemone.js',
        edit: ['views:', 'limits: { perPage: 0 }, views:'],
        message: /config\/anemone.ts: "limits.perPage"/,
      },
      {
        what: 'a model that cannot be loaded',
        file: 'app/models/label.js',
        edit: ['export default', 'throw new Error("Label is broken"); export default'],
        message: /Label is broken/,
      },
    ])
    .run(async ({ assert, cleanup }, { file, edit: [before, after], message }) => {
      const { project } = await productionBuild()
      const original = project.read(`build/${file}`)
      project.write(`build/${file}`, original.replace(before, after))
      cleanup(() => project.write(`build/${file}`, original))

      const server = await launch({ REDIS_URL: process.env.TEST_REDIS_URL! })

      assert.equal(await server.exitCode, 1)
      assert.match(server.output(), message)
    })

  test('a port that is taken stops it, though Redis is connected', async ({ assert, cleanup }) => {
    const occupant = createServer().listen(0, '127.0.0.1')
    await once(occupant, 'listening')
    cleanup(() => void occupant.close())
    const { port } = occupant.address() as AddressInfo

    const server = await launch({ PORT: String(port), REDIS_URL: process.env.TEST_REDIS_URL! })

    assert.equal(await server.exitCode, 1)
    assert.include(server.output(), `address already in use 127.0.0.1:${port}`)
  })
})
