import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'
import { hooks } from '@adonisjs/core/app'

/** Lets `node ace serve` work before `npm run dev` has ever made the SQLite file. */
export default hooks.devServerStarting(() => {
  const fromFile = existsSync('.env') ? parseEnv(readFileSync('.env', 'utf8')) : {}
  const { DB_CONNECTION, DATABASE_URL } = { ...fromFile, ...process.env }
  if (DB_CONNECTION !== 'sqlite' || !DATABASE_URL || existsSync(DATABASE_URL)) return

  for (const command of ['migration:run', 'db:seed']) {
    execFileSync(process.execPath, ['ace.js', command, '--compact-output'], { stdio: 'inherit' })
  }
})
