import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

if (process.env.TEST_IS_INSTANCE)
  throw new Error(
    "A fixture's routes import this file, which would give an instance another port and database"
  )

/** A folder for this run's files, removed when the run ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'anemone-test-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

const databaseUrl = process.env.TEST_DATABASE_URL
const port = await freePort()

export const baseUrl = `http://127.0.0.1:${port}`

// All of these win over `.env`, so a test can never reach the development database.
Object.assign(process.env, {
  NODE_ENV: 'test',
  HOST: '127.0.0.1',
  PORT: String(port),
  APP_URL: baseUrl,
  APP_KEY: 'a-key-for-tests-and-nothing-else',
  LOG_LEVEL: process.env.TEST_LOG_LEVEL ?? 'silent',
  DB_CONNECTION: databaseUrl
    ? new URL(databaseUrl).protocol.replace(/(?<=gres)ql|:/g, '')
    : 'sqlite',
  DATABASE_URL: databaseUrl ?? join(scratch, 'test.sqlite3'),
  DATA_ROOT: scratch,
  REDIS_URL: '',
  SMTP_URL: '',
})
