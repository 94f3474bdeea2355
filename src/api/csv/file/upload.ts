import { createWriteStream } from 'node:fs'
import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { settings } from '../../../config/index.js'
import { E_BODY_TOO_LARGE, E_INVALID_BODY } from '../../../http/index.js'
import { t } from '../../../i18n/index.js'

export function checkSize(bytes: number): void {
  const { csvBytes } = settings().limits
  if (bytes > csvBytes) {
    throw new E_BODY_TOO_LARGE(t('csv.tooLarge', { bytes: csvBytes }))
  }
}

/**
 * Runs `work` with the source as a file. A stream is saved to disk first, because it is read more
 * than once and a slow upload must not hold a transaction open.
 */
export async function asFile<Result>(
  source: string | Readable,
  work: (path: string) => Promise<Result>
): Promise<Result> {
  if (typeof source === 'string') {
    const { size } = await stat(source)
    checkSize(size)
    return work(source)
  }

  const folder = await mkdtemp(join(tmpdir(), 'anemone-csv-'))
  try {
    const path = join(folder, 'upload')
    await pipeline(withinLimit(source), createWriteStream(path))
    return await work(path)
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

async function* withinLimit(source: Readable): AsyncGenerator<Buffer | string> {
  let size = 0
  try {
    // Destroying the request would close the socket before the 413 is sent.
    for await (const chunk of source.iterator({ destroyOnReturn: false })) {
      checkSize((size += Buffer.byteLength(chunk)))
      yield chunk
    }
  } catch (cause) {
    if (!(cause instanceof E_BODY_TOO_LARGE)) {
      throw new E_INVALID_BODY(t('csv.cutShort'), { cause })
    }
    source.resume()
    throw cause
  }
}
