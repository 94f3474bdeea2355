import type { CsvOutline, FileOptions, ImportResult } from '../../api/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import { Field } from '../../views/internal.js'

/** The options that are a choice, with their values. */
const QUESTIONS = {
  damaged: ['refuse', 'keep', 'write'],
  percent: ['number', 'fraction'],
  repeatedTime: ['earlier', 'later'],
  dateOrder: ['dmy', 'mdy'],
  decimal: ['point', 'comma'],
  delimiter: ['comma', 'semicolon', 'tab'],
  encoding: [
    'utf-8',
    'windows-1252',
    'windows-1250',
    'windows-1251',
    'macintosh',
    'shift_jis',
    'gbk',
  ],
} as const

type Question = keyof typeof QUESTIONS

/** Few files raise these, so they show only once one has. */
const RARE: Question[] = ['damaged', 'percent', 'repeatedTime']

/** The same options always give the same query. */
export function optionsQuery(options: FileOptions): URLSearchParams {
  const query = new URLSearchParams()
  for (const name of [
    ...(Object.keys(QUESTIONS) as Question[]),
    'firstYear',
    'headerLine',
    'timeZone',
    'matchBy',
  ] as const) {
    if (options[name]) query.set(name, String(options[name]))
  }
  for (const { header, target } of options.map ?? []) query.append('map', `${header}:${target}`)
  for (const text of options.noValue ?? []) query.append('noValue', text)
  for (const column of options.ignore ?? []) query.append('ignore', column)
  return query
}

type Props = Pick<ImportResult, 'errors'> & { outline?: CsvOutline; options: FileOptions }

/** The controls for how the file is read, which need no second upload. They open if an error names one. */
export function ReadingOptions({ outline, options, errors }: Props): JSX.Element {
  const asked = errors.flatMap(({ option }) => option ?? [])
  const isAnswered = (name: Question) => options[name] && options[name] !== 'refuse'
  const shown = (Object.keys(QUESTIONS) as Question[]).filter(
    (name) => !RARE.includes(name) || asked.includes(name) || isAnswered(name)
  )
  const hasTimes = outline?.columns.some(({ target }) => target?.field.kind === 'dateTime')
  const zones = new Set(
    ['UTC', options.timeZone ?? [], ...Intl.supportedValuesOf('timeZone')].flat()
  )

  return (
    <details open={asked.length > 0}>
      <summary>{t('import.howToRead')}</summary>
      <div>
        {shown.map((name) => (
          <Field
            name={name}
            label={t(`import.${name}`)}
            options={QUESTIONS[name].map((value) => ({
              value,
              // An ICU keyword cannot hold a hyphen.
              label: t(`import.${name}Answer`, { answer: value.replace('-', '_') }),
            }))}
            blank={
              name === 'damaged'
                ? undefined
                : t(asked.includes(name) ? 'import.choose' : 'import.detect')
            }
            value={options[name]}
          />
        ))}
        {(asked.includes('firstYear') || options.firstYear !== undefined) && (
          <Field
            name="firstYear"
            type="number"
            min={1}
            max={9900}
            label={t('import.firstYear')}
            hint={t('import.firstYearHint')}
            value={options.firstYear}
          />
        )}
        {(hasTimes || options.timeZone !== undefined) && (
          <Field
            name="timeZone"
            label={t('import.timeZone')}
            options={[...zones]}
            blank={t('import.ownZone', { zone: currentLocale().timeZone })}
            value={options.timeZone}
          />
        )}
        <Field
          name="noValue"
          label={t('import.noValue')}
          hint={t('import.noValueHint')}
          value={options.noValue?.[0]}
        />
        <Field
          name="headerLine"
          type="number"
          min={1}
          max={1000}
          label={t('import.headerLine')}
          placeholder={t('import.detect')}
          value={options.headerLine}
        />
      </div>
    </details>
  )
}
