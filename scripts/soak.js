import { join } from 'node:path'
import { root, runNode } from './support/runtime.js'
import { ace, setUp } from './support/setup.js'

const args = process.argv.slice(2)

await setUp()
if (!args.includes('--no-build')) await ace('build')
await runNode(['--import=@poppinss/ts-exec', join(root, 'soak/main.ts'), ...args])
