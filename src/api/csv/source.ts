import type { HttpContext } from '@adonisjs/core/http'
import { currentLocale } from '../../i18n/index.js'
import { type Permissions, type Resource, TimeZone } from '../../resources/internal.js'
import { openSheet, type Sheet } from './file/sheet.js'
import { HeaderMapper } from './mapping.js'
import type { FileOptions } from './options.js'
import { Targets } from './targets.js'

/** An opened file, and all that decides what it means to one caller. */
export interface ImportSource {
  records: Resource
  permissions: Permissions
  zone: TimeZone
  options: FileOptions
  targets: Targets
  sheet: Sheet
  mapping: ReturnType<HeaderMapper['map']>
}

/** Finds a file's table, and the field of each of its columns. */
export async function openSource(
  ctx: HttpContext,
  records: Resource,
  path: string,
  options: FileOptions
): Promise<ImportSource> {
  const zone = TimeZone.named(options.timeZone ?? currentLocale().timeZone)
  const permissions = await records.permissions()
  const targets = await Targets.of(ctx, records.model, permissions)

  const mapper = new HeaderMapper(targets, options)
  const sheet = await openSheet(path, (cell) => mapper.knows(cell), options)
  const mapping = mapper.map(sheet.header)
  return { records, permissions, zone, options, targets, sheet, mapping }
}
