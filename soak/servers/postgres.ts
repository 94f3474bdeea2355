import { execFileSync } from 'node:child_process'
import { chownSync, globSync, mkdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import pg from 'pg'
import { until } from '../support/loops.js'
import type { Database, DatabaseServer, StopMode } from './database.js'
import { freePort } from './ports.js'
import { Process, scratch } from './processes.js'

const DATA = join(scratch, 'postgres')

// Debian keeps the server's programs off the PATH.
const PATH = [process.env.PATH, ...globSync('/usr/lib/postgresql/*/bin')].join(delimiter)

// PostgreSQL refuses to run as root.
const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']))
const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined
const options = { ...owner, cwd: scratch, env: { PATH } }

export class Postgres implements DatabaseServer {
  readonly name = 'PostgreSQL'
  readonly env: Database['env']
  #port: number
  #process!: Process

  static async create(): Promise<Postgres> {
    mkdirSync(DATA)
    if (owner) chownSync(DATA, owner.uid, owner.gid)
    execFileSync('initdb', ['-D', DATA, '-U', 'soak', '-A', 'trust', '-E', 'UTF8', '-N'], options)

    const postgres = new Postgres(await freePort())
    await postgres.start()
    return postgres
  }

  private constructor(port: number) {
    this.#port = port
    this.env = {
      DB_CONNECTION: 'postgres',
      DATABASE_URL: `postgres://soak@127.0.0.1:${port}/postgres`,
    }
  }

  async start(): Promise<void> {
    const args = ['-D', DATA, '-k', DATA, '-h', '127.0.0.1', '-p', String(this.#port)]
    this.#process = new Process('postgres', 'postgres', args, { ...options, killSignal: 'SIGQUIT' })
    await until('PostgreSQL answers', () => this.select('select 1'))
  }

  stop(mode: StopMode): Promise<void> {
    return this.#process.stop(mode === 'clean' ? 'SIGINT' : 'SIGQUIT')
  }

  suspended(work: () => Promise<void>): Promise<void> {
    return this.#process.suspended(work)
  }

  async select<Row>(sql: string): Promise<Row[]> {
    const client = new pg.Client(this.env.DATABASE_URL)
    await client.connect()
    const { rows } = await client.query(sql).finally(() => client.end())
    return rows
  }
}
