import { createReadStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import type { MultipartFile } from '@adonisjs/core/bodyparser'
import type { HttpContext } from '@adonisjs/core/http'
import { mounts, ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import {
  describeModel,
  type Field as ModelField,
  type FileRecord,
  maxSizeOf,
  type ModelDescription,
  resource,
  type StoredFile,
  uploadFor,
} from '../../resources/internal.js'
import { Field, type FieldError } from '../../views/internal.js'
import { PageScript } from '../layout/components.js'
import { fileText, inSentence, sizeText } from '../records/text.js'
import { FileLink } from '../records/value.js'
import { sectionOf, siteOf } from '../routing/site.js'
import { upload } from '../styles/form.js'
import { formError } from './form_errors.js'
import type { FormInput } from './inputs.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-upload': HtmlTag
    }
  }
}

/** Prefixes a file field's name, for the hidden field that holds the token of its upload. */
export const UPLOAD_PREFIX = '_upload.'

/** The file that the user chose before the form came back, if any. */
export function chosenFile(
  ctx: HttpContext,
  { name, field }: FormInput,
  sent?: URLSearchParams
): StoredFile | undefined {
  const token = field?.kind === 'file' && sent?.get(UPLOAD_PREFIX + name)
  return token ? uploadFor(ctx, field, token) : undefined
}

interface UploadFieldProps {
  ctx: HttpContext
  input: FormInput
  sent?: URLSearchParams
  children: JSX.Element
}

/** Wraps a file control, so that a script can send the file as soon as it is chosen. */
export function UploadField({ ctx, input, sent, children }: UploadFieldProps): JSX.Element {
  const { name, label, field, value, href } = input
  const chosen = chosenFile(ctx, input, sent)
  const maxSize = maxSizeOf(field!)

  return (
    <anemone-upload
      class={upload}
      data-url={uploadUrl(ctx, field!)}
      data-max-size={String(maxSize)}
      data-too-large={t('form.fileTooLarge', { label, size: sizeText(maxSize) })}
      data-uploading={t('form.uploading')}
      data-uploaded={t('form.uploaded', { file: '{}' })}
    >
      {children}
      <Field type="hidden" name={UPLOAD_PREFIX + name} />
      <progress hidden aria-label={t('form.uploadOf', inSentence(label))} />
      <p role="status">{chosen ? t('form.uploaded', { file: fileText(chosen) }) : ''}</p>
      {typeof value === 'object' && value ? (
        <FileLink file={value as FileRecord} href={href} hasPreview />
      ) : (
        ''
      )}
      <PageScript />
    </anemone-upload>
  )
}

/** Without one, the file is sent with the form. */
function uploadUrl(ctx: HttpContext, field: ModelField): string | undefined {
  const own = describeModel(field.Model)
  const name = encodeURIComponent(field.name)
  const section = sectionOf(ctx, own)
  if (section?.allows('upload')) return `${section.url}/_files/${name}`

  const parent = siteOf(ctx)?.sections.find(({ model }) => relationTo(model))
  return parent
    ? `${parent.url}/_files/${encodeURIComponent(relationTo(parent.model)!.name)}.${name}`
    : mounts().fileRoutesOf(field.Model)?.upload(field.name)

  function relationTo({ nestedRelations }: ModelDescription) {
    return nestedRelations.find(({ target, pivot }) => target === own && !pivot)
  }
}

/**
 * Turns the files that came with a post into uploads, as the script would have, and adds their tokens
 * to what was sent. If the form comes back, it then still has them.
 */
export async function stageFiles(ctx: HttpContext, inputs: FormInput[]): Promise<void> {
  const { request } = ctx
  const errors: FieldError[] = []

  for (const { name, label, field } of inputs) {
    const file = field?.kind === 'file' && request.file(name)
    if (!file) continue
    const { size, tmpPath } = file
    const content = { [Symbol.asyncIterator]: () => createReadStream(tmpPath!).iterator() }
    try {
      const { upload: token } = await resource(field.Model, ctx).upload(field.name, {
        name: chosenName(file),
        size,
        content,
      })
      // Of two values with one name, the first is read.
      request.updateBody({ [UPLOAD_PREFIX + name]: token, ...request.body() })
    } catch (error) {
      if (!(error instanceof ResourceError) || !error.errors) throw error
      errors.push({ field: name, message: error.message.replace(field.name, () => label) })
    } finally {
      // The body parser never removes its copy, which would outlast a purge.
      await rm(tmpPath!, { force: true })
    }
  }
  if (errors.length > 0) throw formError(422, errors)
}

/**
 * A browser escapes only quotes and line breaks in a name. The body parser's `clientName` also drops
 * what comes before a backslash, and decodes `&#38;`.
 */
function chosenName({ headers, clientName }: MultipartFile): string {
  const quoted = /; filename="([^"]*)"$/.exec(headers['content-disposition'])?.[1]
  return quoted?.replace(/%(22|0A|0D)/g, (escape) => decodeURIComponent(escape)) ?? clientName
}
