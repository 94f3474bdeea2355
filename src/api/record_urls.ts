import type { HttpContext } from '@adonisjs/core/http'
import router from '@adonisjs/core/services/router'
import { encodedParam, encodeKey } from '../http/index.js'
import { type Field, type Id, originOf, type Resource } from '../resources/internal.js'

/**
 * Marks the rest of a segment as a key. The pages' shorter `~` would not do, because the API's URLs
 * for keys that begin with it are in use.
 */
const KEY_PREFIX = '_key~'

/** Clients remove these segments from a URL, even if they are percent-encoded. */
const DOT_SEGMENTS = ['', '.', '..']

/** The key in a record's URL. One of several parts stays encoded, which is how operations take it. */
export function keyIn(ctx: HttpContext, { model }: Resource): Id {
  const id = model.primaryKey.isComposite ? encodedParam(ctx, 'id') : ctx.params.id
  return String(id).startsWith(KEY_PREFIX) ? id.slice(KEY_PREFIX.length) : id
}

/** A new record's URL, unless that would give away a key that the caller cannot read. */
export function locationOf(ctx: HttpContext, record: object): string | undefined {
  const { model, key } = originOf(record)!
  const isKnown = ({ name, isPublic, writeOnly, declaration }: Field) =>
    name in record || (isPublic && !writeOnly && !declaration.readAccessControlFilters?.length)
  if (!model.primaryKey.fields.every(isKnown)) return undefined

  const collection = ctx.request.request.url!.replace(/\/?(\?.*)?$/s, '')
  const segment = encodeKey([key].flat().map(String))
  return `${collection}/${needsPrefix(ctx, segment) ? KEY_PREFIX : ''}${segment}`
}

/** A file's path below its resource. */
export function filePath(key: string | string[], field: string): string {
  const segment = encodeKey(key)
  const prefix = DOT_SEGMENTS.includes(segment) || segment.startsWith('_') ? KEY_PREFIX : ''
  return `${prefix}${segment}/_files/${encodeURIComponent(field)}`
}

function needsPrefix({ request }: HttpContext, segment: string): boolean {
  if (DOT_SEGMENTS.includes(segment) || segment.startsWith(KEY_PREFIX)) return true

  // A fixed path, such as `_export` or a route of the app's own, may come before `:id`.
  const url = `${request.url().replace(/\/$/, '')}/${segment}`
  const pattern = router.match(url, 'GET', false, request.hostname())?.route.pattern
  return pattern?.endsWith(`/${segment}`) ?? false
}
