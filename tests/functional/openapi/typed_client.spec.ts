import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import app from '@adonisjs/core/services/app'
import { test } from '@japa/runner'
import { baseUrl } from '#tests/support/environment'
import { seedExample, tokenFor } from '#tests/support/example'

/** Compiles a module and those that it imports, and gives the compiler's complaints. */
async function compile(file: string) {
  const { default: ts } = await import('typescript')
  const program = ts.createProgram([file], {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  })
  program.emit()
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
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

    const { default: generate, astToString } = await import('openapi-typescript')
    await writeFile(join(folder, 'api.ts'), astToString(await generate(response.body())))
    await copyFile(
      app.makePath('tests/fixtures/openapi/crud_client.ts.txt'),
      join(folder, 'crud.ts')
    )
    assert.deepEqual(await compile(join(folder, 'crud.ts')), [])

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
