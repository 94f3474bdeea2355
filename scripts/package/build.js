import { chmodSync, rmSync } from 'node:fs'
import { runNode } from '../support/runtime.js'
import { writeStubs } from './stubs.js'

rmSync('dist', { recursive: true, force: true })
await runNode(['node_modules/typescript/bin/tsc', '--project', 'tsconfig.package.json'])
await writeStubs('dist/stubs')
chmodSync('dist/src/scaffold/new/cli.js', 0o755)
