import { basename, dirname } from 'node:path'
import {
  aliasesOf,
  bootedModels,
  dialectOf,
  limit,
  NOTHING,
  onPrimary,
  select,
  sql,
  tableName,
  Tuple,
  valuesAt,
} from '../../lucid/index.js'
import type { Field } from '../field.js'
import { describeModel } from '../model_description.js'
import { type Disk, diskNamed, FolderDisk } from './disks.js'
import { hasFiles } from './keeper.js'
import { diskNameOf, folderOf } from './receive.js'
import { type StoredFile, timeOfKey } from './stored_file.js'
import { UPLOADS_FOLDER } from './uploads.js'

const ROWS_PER_QUERY = 1000

/** A file that no row has. */
export interface Orphan {
  disk: Disk
  key: string
}

/**
 * The files from before a time that no row has: those of crashes, of the database's cascades, and of
 * uploads that were never used. It looks only in the folders of the models that are loaded.
 */
export async function* orphanedFiles(before: Date): AsyncGenerator<Orphan> {
  const fields = [...bootedModels()]
    .filter(hasFiles)
    .flatMap((one) => describeModel(one).fileFields)
  const diskNames = new Set<string | undefined>([undefined])
  const kept = new Set<string>()
  for (const field of fields) {
    diskNames.add(await diskNameOf(field))
    for await (const { key, disk } of filesIn(field)) {
      kept.add(key)
      diskNames.add(disk)
    }
  }

  for (const name of diskNames) {
    const disk = await diskNamed(name)
    const places: [Disk, string][] = [
      [new FolderDisk(dirname(disk.spool)), basename(disk.spool)],
      ...[...new Set([UPLOADS_FOLDER, ...fields.map(folderOf)])].map((one): [Disk, string] => [
        disk,
        one,
      ]),
    ]
    for (const [place, folder] of places) {
      for await (const key of place.keysIn(folder))
        if (!kept.has(key) && timeOfKey(key) < before.getTime()) yield { disk: place, key }
    }
  }
}

/** Reads the table itself, so that no hook, bin or lagging replica hides a row. */
async function* filesIn(field: Field): AsyncGenerator<StoredFile> {
  const { Model, column } = field
  const client = onPrimary(() => Model.$adapter.modelConstructorClient(Model))
  const dialect = dialectOf(client)
  const key = Tuple.of(dialect, describeModel(Model).primaryKey.columns)
  const file = dialect.quote(column)

  for (let after = NOTHING; ;) {
    const rows = await select(
      client,
      sql`select ${key.as('anemone_key')}, ${file} as anemone_file from ${tableName(Model.table, dialect)}
        where ${file} is not null ${after} order by ${key.list} ${limit(ROWS_PER_QUERY)}`
    )
    for (const row of rows) yield field.toModel(row.anemone_file) as StoredFile
    if (rows.length < ROWS_PER_QUERY) return
    after = sql`and ${key} > ${Tuple.bound(valuesAt(rows.at(-1)!, aliasesOf('anemone_key', key)))}`
  }
}
