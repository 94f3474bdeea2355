import { type CsvOutline, isWritten } from '../../api/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import { type ModelDescription, titleOf } from '../../resources/internal.js'
import { Field } from '../../views/internal.js'
import { isSecret, truncate, valueText } from '../records/text.js'
import { muted } from '../styles/elements.js'
import { mapping } from '../styles/import.js'

type Column = CsvOutline['columns'][number]

const MAX_SAMPLE_LENGTH = 40
const MAX_HEADER_LENGTH = 80
const MAX_NAMED_COLUMNS = 12

const headerOf = ({ header, position }: Column) =>
  truncate(header, MAX_HEADER_LENGTH) || t('import.unnamedColumn', { position })

function samplesOf({ samples, target }: Column): string {
  if (samples.length === 0) return t('import.noValues')
  if (target && isSecret(target.field)) return valueText(target.field, samples[0])
  return samples.map((text) => truncate(text, MAX_SAMPLE_LENGTH)).join(' · ')
}

/** Each column of the file with a few of its values, and a choice of the field that it fills. */
export function Mapping({
  model,
  outline,
}: {
  model: ModelDescription
  outline: CsvOutline
}): JSX.Element {
  const { columns, targets, identifying, options } = outline
  const choices = [
    { name: '', title: t('import.leaveOut') },
    ...targets.map(({ name, title, field }) => ({
      name,
      title:
        isWritten(field) || model.primaryKey.has(field) ? title : t('import.notWritten', { title }),
    })),
  ]
  const matchable = identifying.map(({ name, title }) => ({ value: name, label: title }))
  const { matchBy } = options
  if (matchBy && !matchable.some(({ value }) => value === matchBy))
    matchable.push({ value: matchBy, label: matchBy })

  return (
    <>
      <h2 id="columns">{t('import.columns')}</h2>
      <div class={mapping}>
        {columns.map((column) => (
          <Field
            name="map"
            label={headerOf(column)}
            hint={samplesOf(column)}
            class={column.target ? undefined : `${mapping}-unused`}
            options={choices.map(({ name, title }) => ({
              value: `${column.address}:${name}`,
              label: title,
            }))}
            value={`${column.address}:${column.target?.name ?? ''}`}
          />
        ))}
      </div>
      {matchable.length > 0 && (
        <Field
          name="matchBy"
          label={t('import.matchBy')}
          hint={t('import.matchByHint')}
          options={matchable}
          blank={currentLocale().list(model.primaryKey.fields.map((field) => titleOf(field)))}
          value={matchBy}
        />
      )}
    </>
  )
}

/** Names the columns that were guessed or left out, so that neither happens unseen. */
export function MappingNotes({ outline }: { outline: CsvOutline }): JSX.Element {
  const { columns, moreLeftOut } = outline
  const listed = (texts: string[]) =>
    [...texts.slice(0, MAX_NAMED_COLUMNS), ...(texts.length > MAX_NAMED_COLUMNS ? ['…'] : [])].join(
      ', '
    )
  const guessed = columns.flatMap((column) =>
    column.isGuess
      ? t('import.guess', { header: headerOf(column), title: column.target!.title })
      : []
  )
  const leftOut = columns.flatMap((column) =>
    column.target ? [] : truncate(headerOf(column), MAX_SAMPLE_LENGTH)
  )
  const count = leftOut.length + moreLeftOut
  if (moreLeftOut > 0) leftOut.push('…')
  if (guessed.length + count === 0) return <></>

  return (
    <p class={muted}>
      {guessed.length > 0 && `${t('import.guessed', { columns: listed(guessed) })} `}
      {leftOut.length > 0 && `${t('import.leftOut', { count, columns: listed(leftOut) })} `}
      <a href="#columns" data-turbo="false">
        {t('import.changeColumns')}
      </a>
    </p>
  )
}
