import { createWriteStream } from 'node:fs'
import { mkdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION, settings } from '../../config/index.js'
import { E_BODY_TOO_LARGE } from '../../http/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import type { Field } from '../field.js'
import { fieldError, invalidField } from '../input_checks.js'
import { isStorable } from '../kinds/string.js'
import { describeModel } from '../model_description.js'
import { defaultDiskName, diskNamed } from './disks.js'
import { isAmongTypes, mediaTypeOf } from './media_type.js'
import { newFileName, StoredFile, unclaimed } from './stored_file.js'

const MAX_NAME_LENGTH = 255

/**
 * A file to store.
 * @example const scan: FileInput = { name: 'scan.pdf', content: createReadStream(path) }
 */
export interface FileInput {
  name: string
  content: AsyncIterable<Uint8Array> | Uint8Array | string
  /** If it is known, a file that is too large is refused before any of it is read. */
  size?: number
}

const asSegment = (name: string) => name.replace(/\W/g, '-')

/** Where on its disk a field keeps its files. */
export const folderOf = ({ Model, column }: Field): string =>
  `anemone/${asSegment(Model.table)}/${asSegment(column)}`

export const maxSizeOf = (field: Field): number => field.type.maxSize ?? settings().limits.fileBytes

export async function diskNameOf(field: Field): Promise<string | undefined> {
  return field.type.disk ?? defaultDiskName()
}

/**
 * Stores a file for one record's file column, under that column's `maxSize` and `types`. Assign the
 * result to the record, and save it.
 *
 * @example
 * invoice.scan = await storeFile(Invoice, 'scan', { name: 'invoice.pdf', content: bytes })
 */
export async function storeFile<Model extends LucidModel>(
  Model: Model,
  property: keyof InstanceType<Model> & string,
  input: FileInput
): Promise<StoredFile> {
  const field = describeModel(Model).fileFields.find((one) => one.property === property)
  if (field) return receiveFor(field, input)
  throw new E_INVALID_DECLARATION(
    `${Model.name}.${property}`,
    'it is no file. Declare it with @resourcefulColumn.file'
  )
}

export async function receiveFor(field: Field, input: FileInput): Promise<StoredFile> {
  const file = await receive(field, input, folderOf(field))
  unclaimed.set(file, {})
  return file
}

/** Streams a file to local storage, checks it there, and hands it to the field's disk. */
export async function receive(field: Field, input: FileInput, folder: string): Promise<StoredFile> {
  const { name, content, size: announced = 0 } = input
  checkName(field, name)
  checkSize(field, announced)

  const diskName = await diskNameOf(field)
  const disk = await diskNamed(diskName)
  await mkdir(disk.spool, { recursive: true, mode: 0o700 })
  const path = join(disk.spool, newFileName())
  let size = 0

  async function* counted(): AsyncGenerator<Uint8Array> {
    const isWhole = typeof content === 'string' || content instanceof Uint8Array
    for await (const chunk of isWhole ? [Buffer.from(content)] : content) {
      checkSize(field, (size += Buffer.byteLength(chunk)))
      yield chunk
    }
  }

  const spooled = createWriteStream(path, { mode: 0o600, flush: true })
  const closed = new Promise<void>((resolve) => spooled.once('close', resolve))
  try {
    await pipeline(counted, spooled)
    const type = await mediaTypeOf(path, name)
    checkType(field, type)

    const key = `${folder}/${newFileName()}`
    await disk.take(key, path, { size, type })
    return new StoredFile({ name, size, type, key, disk: diskName })
  } finally {
    await closed
    await rm(path, { force: true })
  }
}

function checkName(field: Field, name: unknown): void {
  const fits = typeof name === 'string' && name.length > 0 && name.length <= MAX_NAME_LENGTH
  if (fits && isStorable(name)) return
  const problem = t('problems.fileName', { max: MAX_NAME_LENGTH })
  throw invalidField(field.name, 'name', problem)
}

function checkSize(field: Field, size: number): void {
  const max = maxSizeOf(field)
  if (size <= max) return
  const error = fieldError(field.name, 'maxSize', t('problems.fileSize', { max }))
  throw new E_BODY_TOO_LARGE(error.message, { errors: [error] })
}

function checkType({ name, type: { types } }: Field, type: string): void {
  if (!types || isAmongTypes(type, types)) return
  throw invalidField(
    name,
    'types',
    t('problems.fileContent', { types: currentLocale().list([...types], 'disjunction'), type })
  )
}
