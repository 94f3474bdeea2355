import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fail, root, run, runNode } from './support/runtime.js'
import { setUp } from './support/setup.js'

const bench = join(root, 'bench')
const all = readdirSync(bench).filter((name) => existsSync(join(bench, name, 'main.ts')))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all

const unknown = chosen.find((name) => !all.includes(name))
if (unknown) fail(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`)

await setUp()
if (!existsSync(join(bench, 'node_modules'))) {
  await run('npm', ['ci', '--loglevel=error'], { cwd: bench })
}

for (const name of chosen) {
  await runNode(['--expose-gc', '--import=@poppinss/ts-exec', join(bench, name, 'main.ts')], {
    NODE_ENV: 'production',
    NODE_OPTIONS: '--conditions=anemone-source',
  })
}
