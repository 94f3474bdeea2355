import { fork } from 'node:child_process'
import { once } from 'node:events'
import { getActiveTest } from '@japa/runner'
import { freePort } from './environment.js'
import { expectProblem } from './page_problems.js'

/**
 * Starts the app, fixtures included, as a process of its own on the test database. One that a test
 * starts is stopped when that test ends. Pass `PORT` to bring an instance back at its old address.
 */
export async function startInstance(env: Record<string, string> = {}) {
  const port = env.PORT ?? String(await freePort())
  const url = `http://127.0.0.1:${port}`
  const child = fork(new URL('./instance_main.ts', import.meta.url), {
    execArgv: ['--import=@poppinss/ts-exec'],
    env: { ...process.env, PORT: port, APP_URL: url, TEST_IS_INSTANCE: '1', ...env },
  })
  const exited = once(child, 'exit')

  async function stop(signal: NodeJS.Signals = 'SIGKILL') {
    expectProblem(new RegExp(`net::ERR_.*${url}/`))
    child.kill(signal)
    const [code] = await exited
    return code as number | null
  }

  getActiveTest()?.cleanup(async () => void (await stop()))
  await new Promise((resolve, reject) => {
    child.on('message', (message: any) => message?.isAdonisJS && resolve(message))
    exited.then(([code]) => reject(new Error(`The instance exited with ${code} while starting`)))
  })
  return { url, port, pid: child.pid!, stop }
}
