import type { HttpContext } from '@adonisjs/core/http'
import { fileInBody, sendFile } from '../api/index.js'
import { t } from '../i18n/index.js'
import { E_RECORD_NOT_FOUND } from '../resources/internal.js'
import { recordsOf } from './records/record.js'
import type { Section } from './routing/site.js'
import { keyInUrl } from './routing/urls.js'

/** Sends a stored file, or the bytes of a binary field as a file that no browser will run. */
export async function download(section: Section, ctx: HttpContext): Promise<void> {
  const field = section.model.fields.get(ctx.params.field)
  if (field?.kind === 'file') {
    const records = recordsOf(ctx, section.model)
    return sendFile(ctx, await records.file(keyInUrl(ctx, section.model), field.name))
  }

  const record = await section.readRecord()
  const content = field?.kind === 'binary' && record[field.name]
  if (typeof content !== 'string') throw new E_RECORD_NOT_FOUND(t('layout.noFile'))

  const fileName = encodeURIComponent(field!.name)
  ctx.response
    .header('Content-Type', 'application/octet-stream')
    .header('Content-Disposition', `attachment; filename*=UTF-8''${fileName}`)
    .header('X-Content-Type-Options', 'nosniff')
    .send(Buffer.from(content, 'base64'))
}

/** Takes a file as soon as it is chosen in a form, and answers as the API does. */
export async function upload(section: Section, ctx: HttpContext): Promise<void> {
  const { field } = ctx.params
  ctx.response.created(await recordsOf(ctx, section.model).upload(field, fileInBody(ctx, field)))
}
