import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, closeSync, mkdirSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const LOGS = join(ROOT, 'tmp/soak')

/** The servers' data. PostgreSQL and nginx's worker may run as other users, who must get in. */
export const scratch = mkdtempSync(join(tmpdir(), 'anemone-soak-'))
chmodSync(scratch, 0o755)

rmSync(LOGS, { recursive: true, force: true })
mkdirSync(LOGS, { recursive: true })

/** Processes that ended without having been told to, or that ended badly when they were. */
export const crashes: string[] = []

const running = new Set<Process>()
let isOver = false

interface Options extends SpawnOptions {
  /** What ends the process at once, along with its own children. */
  lastSignal?: NodeJS.Signals
  hasChannel?: boolean
}

/** A server that this run started. Its output goes to a log file with its name. */
export class Process {
  readonly child: ChildProcess
  readonly logFile: string

  #exited: Promise<unknown>
  #lastSignal: NodeJS.Signals
  #isStopping = false

  constructor(name: string, command: string, args: string[], options: Options = {}) {
    if (isOver) throw new Error(`The run is over, so ${name} was not started`)

    this.logFile = join(LOGS, `${name}.log`)
    const log = openSync(this.logFile, 'a')
    const stdio = ['ignore', log, log, options.hasChannel ? 'ipc' : 'ignore'] as const
    this.child = spawn(command, args, { cwd: scratch, ...options, stdio: [...stdio] })
    this.#lastSignal = options.lastSignal ?? 'SIGKILL'
    closeSync(log)

    running.add(this)
    this.#exited = once(this.child, 'exit')
      .then(([code, signal]) => {
        if (!this.#isStopping || code) crashes.push(`${name} ended with ${code ?? signal}`)
      })
      .finally(() => running.delete(this))
  }

  async stop(signal = this.#lastSignal): Promise<void> {
    this.#isStopping = true
    this.child.kill(signal)
    await this.#exited
  }
}

export async function stopEverything(): Promise<void> {
  isOver = true
  await Promise.allSettled([...running].map((process) => process.stop()))
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
}
