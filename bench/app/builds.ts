import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'

const RELEASE = '757e0e2'

const root = join(import.meta.dirname, '../..')

function build(cwd: string): void {
  const env = { ...process.env, NODE_ENV: 'development' }
  execFileSync(process.execPath, ['scripts/build.js'], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  })
}

/** Puts the benchmark's server into a build, where it can import that build's models. */
function withServer(checkout: string): string {
  const entry = join(checkout, 'build/bench_server.js')
  copyFileSync(join(import.meta.dirname, 'server.js'), entry)
  return entry
}

export function buildToday(): string {
  build(root)
  return withServer(root)
}

/** It is built once, and uses today's `node_modules`, so that only Anemone and the example differ. */
export function buildRelease(): string {
  const checkout = join(root, 'tmp/bench-release')
  if (!existsSync(join(checkout, 'build/bin/server.js'))) {
    rmSync(checkout, { recursive: true, force: true })
    mkdirSync(checkout, { recursive: true })
    const input = execFileSync('git', ['archive', RELEASE], { cwd: root, maxBuffer: Infinity })
    execFileSync('tar', ['-x'], { cwd: checkout, input })
    symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'))
    build(checkout)
  }
  return withServer(checkout)
}
