import { rm } from 'node:fs/promises'
import { Readable } from 'node:stream'
import string from '@adonisjs/core/helpers/string'
import type { HttpContext } from '@adonisjs/core/http'
import {
  type FileOptions,
  importCsv,
  importOptions,
  outlineCsv,
  sendDownload,
} from '../../api/index.js'
import { settings } from '../../config/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import { E_FORBIDDEN, titleOf } from '../../resources/internal.js'
import { Field, Form } from '../../views/internal.js'
import { ButtonLink, PageHeader } from '../layout/components.js'
import { layoutOf, pageView, renderPage } from '../layout/render.js'
import { permissionsOn, recordsOf } from '../records/record.js'
import { plural, singular } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { pageQuery, redirectTo, withQuery } from '../routing/urls.js'
import { card, muted, primaryButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { Imported, Review, UploadExpired } from './outcomes.js'
import { Progress } from './progress.js'
import { optionsQuery } from './reading_options.js'
import { Upload } from './upload.js'

export async function mayImport({ site, model, allows }: Section): Promise<boolean> {
  const { create, update } = await permissionsOn(site.ctx, model)
  return allows('import') && ((create && allows('create')) || (update && allows('update')))
}

async function authorizeImport(section: Section): Promise<void> {
  if (!(await mayImport(section)))
    throw new E_FORBIDDEN(t('import.forbidden', { records: plural(section.model) }))
}

async function Header({ section }: { section: Section }) {
  return (
    <PageHeader
      title={t('import.title', { records: plural(section.model) })}
      breadcrumbs={await section.breadcrumbs()}
    />
  )
}

export async function showImport(section: Section, ctx: HttpContext): Promise<string> {
  await authorizeImport(section)
  const { model, url } = section
  const { creatable, updatable } = await permissionsOn(ctx, model)
  const { names } = model.primaryKey
  const columns = [...new Set([...names, ...creatable, ...updatable])]
  const locale = currentLocale()
  const keys = locale.isChosen ? model.primaryKey.fields.map((field) => titleOf(field)) : names
  const values = { key: locale.list(keys), name: singular(model) }

  return renderPage(section, 'import', () => (
    <>
      <Header section={section} />
      <Form id="upload" action={`${url}/_import`} class={`${form} ${card}`}>
        <p>
          {t(
            names.every((name) => creatable.includes(name))
              ? 'import.introOwnKeys'
              : 'import.intro',
            values
          )}
        </p>
        <Field
          name="file"
          type="file"
          label={t('import.file')}
          accept=".csv,.tsv,.txt,text/csv"
          required
        />
        <p class={muted}>{t('import.headers', { names: columns.join(', ') })}</p>
        <div class={`${form}-actions`}>
          <button class={primaryButton}>{t('import.preview')}</button>
          <ButtonLink href={url} text={t('buttons.cancel')} />
        </div>
      </Form>
    </>
  ))
}

export async function receiveFile(section: Section, ctx: HttpContext): Promise<void> {
  const file = ctx.request.file('file')
  if (!file?.tmpPath) return ctx.form.reject({ file: t('import.chooseFile') })

  try {
    await authorizeImport(section)
    const { csvBytes } = settings().limits
    if (file.size > csvBytes) {
      ctx.form.reject({
        file: t('import.tooLarge', { size: string.bytes.format(csvBytes)! }),
      })
    }
    const upload = new Upload(section)
    await upload.store(file.tmpPath)
    redirectTo(ctx, upload.url)
  } finally {
    await rm(file.tmpPath, { force: true })
  }
}

/** A person is there to decide, so a damaged cell is refused even where it would replace nothing. */
function optionsIn(query: URLSearchParams): FileOptions {
  const { dryRun, preview, skipRefused, ...options } = importOptions(query)
  return { ...options, damaged: options.damaged ?? 'refuse' }
}

export async function showPreview(section: Section, ctx: HttpContext): Promise<void> {
  const upload = new Upload(section, ctx.params.token)
  const query = pageQuery(ctx)
  const given = optionsIn(query)
  const records = recordsOf(ctx, section.model)
  if (query.get('preview') === 'refused' && (await sendRefusedRows(section, upload, given))) return

  return streamPage(section, () => (
    <Progress
      stage="checking"
      run={async (onProgress, signal) => {
        if (!upload.exists) return <UploadExpired section={section} />

        const outline = await outlineCsv(ctx, records, upload.path, given)
        const options = outline?.options ?? given
        const result = await importCsv(ctx, records, upload.path, {
          ...options,
          allows: section.allows,
          dryRun: true,
          preview: 'changes',
          onProgress,
          signal,
        })
        return <Review {...{ section, upload, outline, options, result }} />
      }}
    />
  ))
}

/** Checks the file again or, after its import, sends what that left out. Returns false if there is nothing. */
async function sendRefusedRows(
  section: Section,
  upload: Upload,
  options: FileOptions
): Promise<boolean> {
  await authorizeImport(section)
  const { ctx } = section.site
  let csv: Readable | undefined
  if (upload.exists) {
    const { refusedRows } = await importCsv(ctx, recordsOf(ctx, section.model), upload.path, {
      ...options,
      allows: section.allows,
      dryRun: true,
      preview: 'refused',
      withRefusedRows: true,
    })
    csv = refusedRows && Readable.from(refusedRows, { objectMode: false })
  } else {
    csv = upload.readRefused()
  }
  if (csv) sendDownload(ctx, `${section.name}-refused`, csv)
  return csv !== undefined
}

/** Once it has begun, an import goes on even if the person leaves the page. */
export async function runImport(section: Section, ctx: HttpContext): Promise<void> {
  const upload = new Upload(section, ctx.params.token)
  const options = optionsIn(new URLSearchParams(ctx.request.parsedUrl.query))
  const records = recordsOf(ctx, section.model)

  // Only what was previewed is imported. Choices that were changed since get a preview of their own.
  const sent = ctx.form.sent()
  const intent = sent.get('intent')
  const chosen = optionsQuery(optionsIn(sent))
  if (
    intent === 'check' ||
    (intent && `${chosen}` !== `${optionsQuery({ ...options, ignore: [] })}`)
  )
    return redirectTo(ctx, withQuery(upload.url, chosen))

  const skipRefused = intent === 'skip'
  return streamPage(section, () => (
    <Progress
      stage="importing"
      run={async (onProgress) => {
        const result = await upload.consume((path) =>
          importCsv(ctx, records, path, {
            ...options,
            allows: section.allows,
            skipRefused,
            withRefusedRows: skipRefused,
            onProgress,
          })
        )
        if (!result) return <UploadExpired section={section} />
        if (result.isAccepted) return <Imported {...{ section, upload, result }} />

        const outline = await outlineCsv(ctx, records, upload.path, options)
        return <Review {...{ section, upload, outline, options, result }} />
      }}
    />
  ))
}

async function streamPage(section: Section, content: () => JSX.Element): Promise<void> {
  await authorizeImport(section)
  const view = pageView(section, 'import', () => (
    <>
      <Header section={section} />
      {content()}
    </>
  ))
  await section.site.ctx.jsx.stream(view, { layout: await layoutOf(section.site) })
}
