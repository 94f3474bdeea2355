import { hash, randomUUID } from 'node:crypto'
import { createReadStream, existsSync } from 'node:fs'
import { copyFile, mkdir, readdir, rename, rm, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import app from '@adonisjs/core/services/app'
import type { ImportResult } from '../../api/index.js'
import { viewerOf } from '../../live/internal.js'
import type { Section } from '../routing/site.js'

const LIFETIME_MS = 60 * 60 * 1000

const folder = () => app.tmpPath('anemone-imports')

/** An uploaded file, stored locally between its preview and its import. */
export class Upload {
  readonly url: string
  /** Made from the viewer and the resource too, so that nobody else can use the URL. */
  readonly path: string

  constructor(section: Section, token: string = randomUUID()) {
    this.url = `${section.url}/_import/${encodeURIComponent(token)}`
    this.path = join(
      folder(),
      hash('sha256', JSON.stringify([this.url, viewerOf(section.site.ctx)]))
    )
  }

  get exists(): boolean {
    return existsSync(this.path)
  }

  /** The rows that its import left out, if there were any. */
  readRefused(): Readable | undefined {
    return existsSync(this.#refusedPath) ? createReadStream(this.#refusedPath) : undefined
  }

  get #refusedPath(): string {
    return `${this.path}.refused`
  }

  /** Copies the body parser's temporary file, which may be on another file system. */
  async store(source: string): Promise<void> {
    await mkdir(folder(), { recursive: true, mode: 0o700 })
    await removeExpired()
    await copyFile(source, this.path)
  }

  /**
   * Gives `work` exclusive use of the file, so that a double submit imports it once. The file is
   * removed if it is accepted. Returns `undefined` if the file no longer exists.
   */
  async consume(work: (path: string) => Promise<ImportResult>): Promise<ImportResult | undefined> {
    const taken = `${this.path}.taken`
    const isOurs = await rename(this.path, taken).then(
      () => true,
      () => false
    )
    if (!isOurs) return undefined

    let result: ImportResult | undefined
    try {
      result = await work(taken)
      if (result.isAccepted && result.refusedRows)
        await writeFile(this.#refusedPath, result.refusedRows)
      return result
    } finally {
      await (result?.isAccepted ? rm(taken, { force: true }) : rename(taken, this.path))
    }
  }
}

async function removeExpired(): Promise<void> {
  for (const name of await readdir(folder())) {
    const path = join(folder(), name)
    const file = await stat(path).catch(() => undefined)
    if (file && Date.now() - file.ctimeMs > LIFETIME_MS) await rm(path, { force: true })
  }
}
