import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { test } from '@japa/runner'

test.group('Islands | under hot reload', () => {
  test("an island's JSX is still Preact's", async ({ assert }) => {
    const { stdout } = await promisify(execFile)(process.execPath, [
      '--conditions=anemone-source',
      '--import=@poppinss/ts-exec',
      '--import=hot-hook/register',
      'tests/fixtures/islands/print_counter.ts',
    ])

    assert.include(stdout, '<button class="odd">Count: 3</button>')
  })
})
