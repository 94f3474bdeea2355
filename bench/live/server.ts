import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { commands } from './commands.js'

type Commands = typeof commands & { token(): string }

export type Server = Awaited<ReturnType<typeof startServer>>

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

/**
 * The example app in production mode, in a process and on an SQLite database of its own.
 *
 * @param built The entry point in a production build. Without it, the source runs.
 */
export async function startServer(env: Record<string, string> = {}, built?: string) {
  const port = await freePort()
  const folder = mkdtempSync(join(tmpdir(), 'anemone-bench-'))
  const child = fork(built ?? new URL('./server_main.ts', import.meta.url), {
    ...(built && { execArgv: [] }),
    env: {
      ...process.env,
      ...(built && { NODE_OPTIONS: '', APP_KEY: 'a-key-for-the-benchmark-only-000' }),
      HOST: '127.0.0.1',
      PORT: String(port),
      LOG_LEVEL: 'error',
      DB_CONNECTION: 'sqlite',
      DATABASE_URL: join(folder, 'app.sqlite3'),
      DATA_ROOT: folder,
      REDIS_URL: '',
      ...env,
    },
  })

  function nextResult<Result>(): Promise<Result> {
    return new Promise((resolve) => {
      child.on('message', function take(message: { results?: [Result] }) {
        // AdonisJS sends messages of its own.
        if (!message.results) return
        child.off('message', take)
        resolve(message.results[0])
      })
    })
  }

  function run<Name extends keyof Commands>(name: Name, ...args: Parameters<Commands[Name]>) {
    child.send([name, ...args])
    return nextResult<Awaited<ReturnType<Commands[Name]>>>()
  }

  async function stop(): Promise<void> {
    child.disconnect()
    await once(child, 'exit')
    rmSync(folder, { recursive: true })
  }

  await nextResult()
  return { port, board: `http://127.0.0.1:${port}${await run('seed')}`, run, stop }
}
