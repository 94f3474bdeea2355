import type { ModelObject } from '@adonisjs/lucid/types/model'
import { t } from '../../i18n/index.js'
import {
  pendingTransaction,
  type QueryWrite,
  type Write,
  type WriteListener,
  withoutSchema,
} from '../../lucid/index.js'
import { isResourceful } from '../declarations/with_resourceful.js'
import type { Field } from '../field.js'
import { invalidField } from '../input_checks.js'
import { describeModel } from '../model_description.js'
import { followRows } from '../row_versions.js'
import { diskNamed } from './disks.js'
import { removeFile, type StoredFile, unclaimed } from './stored_file.js'

export const hasFiles = (Model: unknown): boolean =>
  isResourceful(Model) &&
  Model.$resourceful.fields.values().some(({ type }) => type.kind === 'file')

/**
 * Keeps rows and files in step. A new file is on its disk before its row is written, and an old one
 * is removed only after the commit. So a crash can leave a file too many, but never one too few.
 */
export const fileKeeper: WriteListener = {
  needsTransaction: true,
  covers: ({ Model }) => hasFiles(Model),

  async onWrite(write) {
    const model = describeModel(write.Model!)
    const fields = 'rows' in write ? fieldsClearedBy(write, model.fileFields) : model.fileFields
    if (fields.length === 0) return () => {}

    if (!('rows' in write)) {
      for (const field of fields) {
        const file = onlyIn(field, write.after, write.before)
        if (file) await claim(write, field, file)
      }
    }
    const outcome = await followRows(model, write)
    return async () => {
      for (const { before, after } of await outcome()) {
        for (const field of fields) await removeOnCommit(write, onlyIn(field, before, after))
      }
    }
  },
}

/** The file that one version of a row has, and the other lacks. */
function onlyIn(
  { property }: Field,
  one?: ModelObject,
  other?: ModelObject
): StoredFile | undefined {
  const file: StoredFile | null | undefined = one?.[property]
  return file && file.key !== other?.[property]?.key ? file : undefined
}

function fieldsClearedBy({ op, sets }: QueryWrite, fields: Field[]): Field[] {
  if (op === 'delete') return fields
  const entries = sets.flatMap((values) => Object.entries(values))
  return fields.filter((field) => {
    const own = entries.filter(([column]) => withoutSchema(column) === field.column)
    if (own.some(([, value]) => value != null)) throw sharingError(field)
    return own.length > 0
  })
}

/** If two rows had one file, the first to drop it would take it from the other. */
function sharingError({ Model, property }: Field): Error {
  return new TypeError(
    `${Model.name}.${property} takes only a file that no record has had. Make one with storeFile(), and save it on one instance`
  )
}

async function claim(write: Write, field: Field, file: StoredFile): Promise<void> {
  const origin = unclaimed.get(file)
  if (!origin) throw sharingError(field)
  unclaimed.delete(file)
  pendingTransaction(write.client)?.after('rollback', () => removeFile(file))

  const { upload } = origin
  if (!upload) return
  const disk = await diskNamed(upload.disk)
  await disk.copy(upload.key, file.key).catch(async (error) => {
    if (await disk.has(upload.key)) throw error
    throw invalidField(field.name, 'upload', t('problems.uploadUsed'))
  })
  await removeOnCommit(write, upload)
}

async function removeOnCommit({ client }: Write, file: StoredFile | undefined): Promise<void> {
  if (!file) return
  const transaction = pendingTransaction(client)
  if (transaction) transaction.after('commit', () => removeFile(file))
  else await removeFile(file)
}
