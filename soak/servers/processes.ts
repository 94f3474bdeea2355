import { type ChildProcess, spawn, type SpawnOptions, spawnSync } from 'node:child_process'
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

/** Makes the `DATA_ROOT` of a deployment's instances. */
export function dataFolder(name: string): string {
  return mkdtempSync(join(scratch, `${name}-`))
}

/** Processes that exited unexpectedly, or with an error code when stopped. */
export const crashes: string[] = []

const running = new Set<Process>()
let isOver = false

interface Options extends SpawnOptions {
  /** The signal that ends the process and its children immediately. */
  killSignal?: NodeJS.Signals
  ipc?: boolean
}

/** A server that this run started. Its output goes to a log file with its name. */
export class Process {
  readonly child: ChildProcess
  readonly logFile: string

  #exited: Promise<unknown>
  #killSignal: NodeJS.Signals
  #isStopping = false
  #suspendedIds: number[] = []

  constructor(name: string, command: string, args: string[], options: Options = {}) {
    if (isOver) throw new Error(`The run is over, so ${name} was not started`)

    this.logFile = join(LOGS, `${name}.log`)
    const log = openSync(this.logFile, 'a')
    const stdio = ['ignore', log, log, options.ipc ? 'ipc' : 'ignore'] as const
    this.child = spawn(command, args, { cwd: scratch, ...options, stdio: [...stdio] })
    this.#killSignal = options.killSignal ?? 'SIGKILL'
    closeSync(log)

    running.add(this)
    this.#exited = once(this.child, 'exit')
      .then(([code, signal]) => {
        if (!this.#isStopping || code) crashes.push(`${name} ended with ${code ?? signal}`)
      })
      .finally(() => running.delete(this))
  }

  async stop(signal = this.#killSignal): Promise<void> {
    this.#isStopping = true
    this.#resume()
    this.child.kill(signal)
    await this.#exited
  }

  /** Holds the process and its children with SIGSTOP while `work` runs. */
  async suspended(work: () => Promise<void>): Promise<void> {
    const id = this.child.pid!
    try {
      // The parent goes first. It then starts no child and reaps none, so their ids stay theirs.
      this.#suspend(id)
      const { stdout, error } = spawnSync('pgrep', ['-P', String(id)], { encoding: 'utf8' })
      if (error) throw error
      for (const child of stdout.match(/\d+/g) ?? []) this.#suspend(Number(child))
      await work()
    } finally {
      this.#resume()
    }
  }

  #suspend(id: number): void {
    process.kill(id, 'SIGSTOP')
    this.#suspendedIds.unshift(id)
  }

  #resume(): void {
    for (const id of this.#suspendedIds.splice(0)) process.kill(id, 'SIGCONT')
  }
}

export async function stopEverything(): Promise<void> {
  isOver = true
  await Promise.allSettled([...running].map((process) => process.stop()))
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
}
