import { execFile } from 'node:child_process'
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import app from '@adonisjs/core/services/app'
import { test } from '@japa/runner'
import { baseUrl } from '#tests/support/environment'
import { seedExample, tokenFor } from '#tests/support/example'

const compilerOptions = { strict: true, skipLibCheck: true, types: [], module: 'nodenext' }

/** Runs a package's command. In this process it would stall the server, and its connections. */
function run(cwd: string, script: string, command: string) {
  const args = [app.makePath('node_modules', script), ...command.split(' ')]
  return promisify(execFile)(process.execPath, args, { cwd }).catch((error) => {
    throw new Error(error.stdout + error.stderr)
  })
}

test.group('OpenAPI: a generated client', () => {
  test('compiles, and does CRUD against the running app', async ({ assert, client, cleanup }) => {
    const { publicProject } = await seedExample()
    const token = await tokenFor('member')
    const response = await client.get('/api/openapi.json').bearerToken(token)

    // Inside the project, so that `openapi-fetch` is found.
    await mkdir(app.tmpPath(), { recursive: true })
    const folder = await mkdtemp(app.tmpPath('openapi-'))
    cleanup(() => rm(folder, { recursive: true }))

    await writeFile(join(folder, 'openapi.json'), response.text())
    await copyFile(
      app.makePath('tests/fixtures/openapi/crud_client.ts.txt'),
      join(folder, 'crud.ts')
    )
    await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
    await run(folder, 'openapi-typescript/bin/cli.js', 'openapi.json -o api.d.ts')
    await run(folder, 'typescript/bin/tsc', '--project .')

    const { crud } = await import(pathToFileURL(join(folder, 'crud.js')).href)
    assert.deepEqual(await crud(`${baseUrl}/api`, token, publicProject.id), {
      status: 'done',
      project: 'Website',
      total: 1,
      invalid: 'status',
      deleted: 204,
      gone: 'E_RECORD_NOT_FOUND',
    })
  }).timeout(90_000)
})
