import { hash } from 'node:crypto'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { mounts } from '../../http/index.js'
import { file as fileKind } from '../kinds/file.js'
import type { FileRecord, StoredFile } from './stored_file.js'

/** Differs for each upload, and does not give its key away. */
export const versionOfFile = ({ key }: StoredFile): string =>
  hash('sha256', key, 'base64url').slice(0, 12)

/** The URL changes with the bytes, and so do the record's version and an open page's image. */
export function fileRecord(
  field: { Model: LucidModel; name: string },
  value: unknown,
  id: unknown
): FileRecord | null {
  if (value == null) return null
  const file = fileKind.toModel(value, { kind: 'file' }) as StoredFile
  const url = mounts()
    .fileRoutesOf(field.Model)
    ?.download(Array.isArray(id) ? id.map(String) : String(id), field.name)
  const { name, size, type } = file
  return { name, size, type, url: url ? `${url}?v=${versionOfFile(file)}` : null }
}
