import type { CsvOutline, FileOptions, ImportResult } from '../../api/index.js'
import { t } from '../../i18n/index.js'
import { Form } from '../../views/internal.js'
import { ButtonLink, EmptyState } from '../layout/components.js'
import { attributesNamed } from '../records/attributes.js'
import { formatCount, plural, pluralize } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { withQuery } from '../routing/urls.js'
import { button, card, muted, primaryButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { outcome } from '../styles/import.js'
import { Mapping, MappingNotes } from './mapping.js'
import { optionsQuery, ReadingOptions } from './reading_options.js'
import { ChangeTable, ProblemTable } from './tables.js'
import type { Upload } from './upload.js'

interface ReviewProps {
  section: Section
  upload: Upload
  /** Absent if the file has no readable header. */
  outline?: CsvOutline
  options: FileOptions
  result: ImportResult
}

const changesIn = ({ created, updated, unchanged }: ImportResult) => created + updated - unchanged

/** What an import would do and what it refuses, with the choices that decide both. */
export function Review(props: ReviewProps): JSX.Element {
  const { section, upload, outline, options, result } = props
  const { errors, isComplete } = result
  const changes = changesIn(result)

  return (
    <Form id="import" action={withQuery(upload.url, optionsQuery(options))} class={outcome}>
      <Summary {...props} />
      {errors.length > 0 && <ProblemTable result={result} />}
      {isComplete && changes > 0 && (
        <ChangeTable model={section.model} result={result} changes={changes} />
      )}
      <div class={`${form} ${card}`}>
        {outline && <Mapping model={section.model} outline={outline} />}
        <ReadingOptions outline={outline} options={options} errors={errors} />
        <div>
          <button class={button} name="intent" value="check">
            {t('import.checkAgain')}
          </button>
        </div>
      </div>
    </Form>
  )
}

function Summary({ section, upload, outline, options, result }: ReviewProps) {
  const { isAccepted, isComplete, refused, errors } = result
  const changes = changesIn(result)
  const records = pluralize(changes, section.model)
  const ready = changes > 0 ? 'import.ready' : 'import.noChanges'

  return (
    <div class={`${form} ${card}`} role={isAccepted ? undefined : 'alert'}>
      <h2>{t(isAccepted ? ready : 'import.notImported')}</h2>
      {!isAccepted && (
        <p>{t(errors.some(({ option }) => option) ? 'import.sayHow' : 'import.mend')}</p>
      )}
      {isComplete && (
        <Counts result={result} labels={[t('import.toCreate'), t('import.toUpdate')]} />
      )}
      {isComplete && <ChangedFields section={section} result={result} />}
      {outline && <MappingNotes outline={outline} />}
      <div class={`${form}-actions`}>
        {isComplete && changes > 0 && (
          <button
            class={isAccepted ? primaryButton : button}
            name="intent"
            value={isAccepted ? 'import' : 'skip'}
          >
            {isAccepted ? t('import.title', { records }) : t('import.skip', { refused, records })}
          </button>
        )}
        {refused > 0 && <RefusedLink upload={upload} options={options} />}
        <AnotherFile section={section} />
      </div>
    </div>
  )
}

export async function Imported(
  props: Pick<ReviewProps, 'section' | 'upload' | 'result'>
): Promise<string> {
  const { section, upload, result } = props
  const { refused } = result
  return (
    <div class={outcome}>
      <div class={`${form} ${card}`} role="status">
        <h2>{refused > 0 ? t('import.importedWithout', { refused }) : t('import.imported')}</h2>
        <Counts result={result} labels={[t('import.created'), t('import.updated')]} />
        <div class={`${form}-actions`}>
          <ButtonLink
            class={primaryButton}
            href={await section.exitUrl()}
            text={t('import.goTo', { records: plural(section.model) })}
          />
          {refused > 0 && <RefusedLink upload={upload} options={{}} />}
        </div>
      </div>
    </div>
  )
}

export function UploadExpired({ section }: { section: Section }): JSX.Element {
  return (
    <EmptyState title={t('import.expired')} text={t('import.expiredWhy')} problem>
      <AnotherFile section={section} />
    </EmptyState>
  )
}

function AnotherFile({ section }: { section: Section }) {
  return <ButtonLink href={`${section.url}/_import`} text={t('import.anotherFile')} />
}

function RefusedLink({ upload, options }: Pick<ReviewProps, 'upload' | 'options'>) {
  const query = optionsQuery(options)
  query.set('preview', 'refused')
  return (
    <a class={button} href={withQuery(upload.url, query)} data-turbo="false">
      {t('import.downloadRefused')}
    </a>
  )
}

function Counts({ result, labels }: { result: ImportResult; labels: [string, string] }) {
  const { created, updated, unchanged, refused } = result
  const counts = [
    { label: labels[0], count: created },
    { label: labels[1], count: updated - unchanged },
    { label: t('import.unchanged'), count: unchanged },
    ...(refused > 0 ? [{ label: t('import.refused'), count: refused }] : []),
  ]
  return (
    <dl>
      {counts.map(({ label, count }) => (
        <div>
          <dt>{label}</dt>
          <dd>{formatCount(count)}</dd>
        </div>
      ))}
    </dl>
  )
}

/** Covers the whole file, so that a column that overwrites every record does not go unnoticed. */
function ChangedFields({ section, result }: Pick<ReviewProps, 'section' | 'result'>) {
  const { columns, changed } = result
  const names = columns.filter((name) => Object.hasOwn(changed, name))
  const counts = attributesNamed(section.model, names).map(
    ({ name, label }) => `${label} (${formatCount(changed[name])})`
  )
  if (counts.length === 0) return ''
  return <p class={muted}>{t('import.changedFields', { fields: counts.join(', ') })}</p>
}
