import { createReadStream } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { t } from '../../../i18n/index.js'
import { quoted } from '../../../resources/internal.js'
import { withPlainLineEnds } from '../cells.js'
import { InvalidCsvError } from '../errors.js'

/** The signatures (first bytes, in hexadecimal) of files that are not CSV. */
const OTHER_FORMATS = [
  [/^504b0304/, 'xlsx'],
  [/^d0cf11e0/, 'xls'],
  [/^25504446/, 'pdf'],
  [/^1f8b/, 'gzip'],
  [/^(fffe0000|0000feff)/, 'utf32'],
] as const

/** A byte-order mark or, for UTF-16 without one, the zero half of two Latin letters. */
const MARKED_ENCODINGS = [
  [/^efbbbf/, 'utf-8'],
  [/^(fffe|..00..00)/, 'utf-16le'],
  [/^(feff|00..00..)/, 'utf-16be'],
] as const

/**
 * Any bytes decode as Windows-1252, so the decoded text is checked for signs of another encoding:
 * misread UTF-8, the lead bytes of Japanese kana, or four non-ASCII characters in a row, which is
 * how other alphabets decode.
 */
const NOT_WESTERN = /[ÂÃ][\xa0-\xbf]|â€|[\x80-\x9fƒ]|[^\0-\x7f\xa0]{4}/

/** A file's text, piece by piece, with every line end as `\n`. */
export async function* readText(
  path: string,
  encoding: string,
  fatal = false
): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal })
  let held = ''
  for await (const bytes of createReadStream(path)) {
    const text = held + decoder.decode(bytes, { stream: true })
    // The other half of a Windows line end may be in the next piece.
    held = text.endsWith('\r') ? '\r' : ''
    yield withPlainLineEnds(text.slice(0, text.length - held.length))
  }
  yield withPlainLineEnds(held + decoder.decode())
}

export function countLineEnds(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) count++
  return count
}

/** Uses the byte-order mark, then the given encoding, then UTF-8 or Windows-1252 if valid. */
export async function detectEncoding(path: string, given?: string): Promise<string> {
  const firstBytes = await buffer(createReadStream(path, { end: 3 }))
  const start = firstBytes.toString('hex')
  const [, format] = OTHER_FORMATS.find(([pattern]) => pattern.test(start)) ?? []
  if (format) throw new InvalidCsvError([{ rule: 'format', message: t('csv.notCsv', { format }) }])

  const [, marked] = MARKED_ENCODINGS.find(([pattern]) => pattern.test(start)) ?? []
  const known = marked ?? (given && nameOf(given))
  if (await isValidIn(path, known || 'utf-8')) return known || 'utf-8'
  if (known) {
    const line = await lineOf(/\uFFFD/, path, known)
    throw encodingError(t('csv.notInEncoding', { encoding: known }), line)
  }

  const line = await lineOf(NOT_WESTERN, path, 'windows-1252')
  if (line === undefined) return 'windows-1252'
  throw encodingError(t('csv.mixedEncoding'), line)
}

function encodingError(cause: string, line?: number): InvalidCsvError {
  const message = t('csv.nameEncoding', { cause })
  return new InvalidCsvError([{ line, rule: 'encoding', message, option: 'encoding' }])
}

function nameOf(label: string): string {
  try {
    return new TextDecoder(label).encoding
  } catch {
    throw encodingError(t('csv.unknownEncoding', { text: quoted(label) }))
  }
}

async function isValidIn(path: string, encoding: string): Promise<boolean> {
  try {
    for await (const piece of readText(path, encoding, true)) void piece
    return true
  } catch (error) {
    if (error instanceof TypeError) return false
    throw error
  }
}

async function lineOf(pattern: RegExp, path: string, encoding: string) {
  let line = 1
  for await (const piece of readText(path, encoding)) {
    const at = piece.search(pattern)
    if (at !== -1) return line + countLineEnds(piece.slice(0, at))
    line += countLineEnds(piece)
  }
  return undefined
}
