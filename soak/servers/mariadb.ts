import { execFile } from 'node:child_process'
import { userInfo } from 'node:os'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { createConnection } from 'mysql2/promise'
import { until } from '../support/loops.js'
import type { Database, DatabaseServer, StopMode } from './database.js'
import { freePort } from './ports.js'
import { Process, scratch } from './processes.js'

const DATA = join(scratch, 'mariadb')
const OPTIONS = ['--no-defaults', `--datadir=${DATA}`, `--user=${userInfo().username}`]
const env = { PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) }

export class MariaDb implements DatabaseServer {
  readonly name = 'MariaDB'
  readonly env: Database['env']
  #port: number
  #process!: Process

  static async create(): Promise<MariaDb> {
    // This makes an empty database named `test`.
    const args = [...OPTIONS, '--auth-root-authentication-method=normal']
    await promisify(execFile)('mariadb-install-db', args, { env })

    const mariadb = new MariaDb(await freePort())
    await mariadb.start()
    return mariadb
  }

  private constructor(port: number) {
    this.#port = port
    this.env = { DB_CONNECTION: 'mysql', DATABASE_URL: `mysql://root@127.0.0.1:${port}/test` }
  }

  async start(): Promise<void> {
    const address = ['--bind-address=127.0.0.1', `--port=${this.#port}`, `--socket=${DATA}/socket`]
    this.#process = new Process('mariadb', 'mariadbd', [...OPTIONS, ...address], { env })
    await until('MariaDB answers', () => this.select('select 1'))
  }

  stop(mode: StopMode): Promise<void> {
    return this.#process.stop(mode === 'clean' ? 'SIGTERM' : 'SIGKILL')
  }

  suspended(work: () => Promise<void>): Promise<void> {
    return this.#process.suspended(work)
  }

  async select<Row>(sql: string): Promise<Row[]> {
    const connection = await createConnection(this.env.DATABASE_URL)
    const [rows] = await connection.query(sql).finally(() => connection.end())
    return rows as Row[]
  }
}
