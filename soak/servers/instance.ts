import { execFile } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { on } from 'node:events'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { Usage } from '../preloads/usage.js'
import { until } from '../support/loops.js'
import { Process, ROOT, scratch } from './processes.js'

const BUILD = join(ROOT, 'build')
const APP_KEY = randomBytes(32).toString('base64url')

const preload = (name: string) => `--import=${new URL(`../preloads/${name}.ts`, import.meta.url)}`

/** One process of the production build. It keeps its port through restarts. */
export class Instance {
  readonly name: string
  readonly port: number
  readonly url: string

  #env: NodeJS.ProcessEnv
  #flags: string[]
  #process!: Process

  constructor(name: string, port: number, env: NodeJS.ProcessEnv, preloads: string[] = []) {
    this.name = name
    this.port = port
    this.url = `http://127.0.0.1:${port}`
    this.#flags = ['--expose-gc', ...['usage', 'hooks', ...preloads].map(preload)]
    this.#env = {
      NODE_ENV: 'production',
      NODE_COMPILE_CACHE: join(scratch, 'compile-cache'),
      HOST: '127.0.0.1',
      PORT: String(port),
      APP_KEY,
      APP_URL: this.url,
      ...env,
    }
  }

  async ace(...args: string[]): Promise<string> {
    const options = { cwd: BUILD, env: this.#env }
    const { stdout } = await promisify(execFile)(process.execPath, ['ace.js', ...args], options)
    return stdout
  }

  async start(): Promise<void> {
    const options = { cwd: BUILD, env: this.#env, ipc: true }
    const args = [...this.#flags, 'bin/server.js']
    this.#process = new Process(this.name, process.execPath, args, options)
    await this.untilReady()
  }

  untilReady(): Promise<void> {
    return until(`${this.name} is ready`, async () => {
      const response = await fetch(`${this.url}/ready`, { method: 'HEAD' })
      return response.ok
    })
  }

  stop(signal: 'SIGTERM' | 'SIGKILL'): Promise<void> {
    return this.#process.stop(signal)
  }

  async restart(): Promise<void> {
    await this.stop('SIGTERM')
    await this.start()
  }

  /** What the process holds after a garbage collection. */
  async usage(): Promise<Usage> {
    const { child } = this.#process
    child.send('usage')
    // AdonisJS uses the same channel to say that it has started.
    for await (const [message] of on(child, 'message')) if (message.usage) return message.usage
    throw new Error(`${this.name} did not reply`)
  }
}
