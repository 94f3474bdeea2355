import { settings } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import { E_LIMIT_EXCEEDED, type PlainRecord } from '../../resources/internal.js'
import { labelFields, permissionsOn, recordsOf } from '../records/record.js'
import type { Section } from '../routing/site.js'

/** The keys of the rows that were ticked in a list. */
export function selectedKeys(sent: string[]): string[] {
  const keys = [...new Set(sent)]
  const { batchOperations } = settings().limits
  if (keys.length <= batchOperations) return keys
  throw new E_LIMIT_EXCEEDED(t('list.tooManySelected', { max: batchOperations }), 'batchOperations')
}

/** The list's URL with its filters. Any other `back` is ignored, to prevent an open redirect. */
export function listToReturnTo({ url }: Section, back: string | null): string | undefined {
  if (back !== url && !back?.startsWith(`${url}?`)) return undefined
  return encodeURI(back.toWellFormed()).replaceAll('%25', '%')
}

/** The records with these keys, with only what labels them. */
export async function selectedRecords(section: Section, keys: string[]): Promise<PlainRecord[]> {
  const { model, site } = section
  const records = recordsOf(site.ctx, model)
  const fields = await labelFields(site.ctx, model)
  const { read } = await permissionsOn(site.ctx, model)
  if (read && keys.length === 1) return [await records.read(keys[0], { fields })]
  return records.findMany(keys, { fields })
}
