import { clockText, currentLocale, instantsAt, localeFor, t } from '../../i18n/index.js'
import { css } from '../styles.js'
import { E_INVALID_FORM } from './errors.js'

/*
 * A date-time is typed in the viewer's zone, and a decimal in their language. A hidden field beside the
 * control names that notation, so the text is read as it was shown even if the viewer's settings have
 * changed since. Text without one is plain: UTC, and a decimal point.
 */

const NOTATION = '_notation'
/** The radio buttons that tell which of two equal clock times is meant. */
const REPEAT = '_repeat'
const OCCURRENCES = ['earlier', 'later'] as const

export const isNotationField = (key: string): boolean => /^_(notation|repeat)(\.|$)/.test(key)

/** The texts of a post by key. */
type Sent = { get(key: string): string | null | undefined }

/** A control's text, and how to read it. */
export interface Written {
  text: string
  /** `zone Europe/Berlin` or `number de`. */
  notation: string
  occurrence?: string
}

/** Turns a control's plain text into the viewer's notation, if they have one for this type. */
export function writeLocally(type: string, plain: string): Written | undefined {
  const locale = currentLocale()
  const { tag, timeZone } = locale
  if (type === 'decimal' && locale.isChosen)
    return { text: plain.replace('.', locale.separators.decimal), notation: `number ${tag}` }
  if (type !== 'datetime-local' || timeZone === 'UTC') return undefined
  if (plain === '') return { text: '', notation: `zone ${timeZone}` }

  const instant = new Date(`${plain}Z`)
  const text = clockText(instant, timeZone)
  const instants = /^(?!0000)\d{4}-/.test(text) ? (instantsAt(text, timeZone) ?? []) : []
  const index = instants.findIndex((one) => one.getTime() === instant.getTime())
  // In the viewer's zone, the last hours of 9999 are in a year that no column holds.
  if (index === -1) return { text: plain, notation: 'zone UTC' }
  return { text, notation: `zone ${timeZone}`, occurrence: instants[1] && OCCURRENCES[index] }
}

/** What a refused post held for this field, if that was in a notation. */
export function writtenIn(sent: Sent, key: string, text: string): Written | undefined {
  const notation = sent.get(`${NOTATION}.${key}`)
  return notation
    ? { text, notation, occurrence: sent.get(`${REPEAT}.${key}`) ?? undefined }
    : undefined
}

export const zoneOf = ({ notation }: Written): string | undefined =>
  /^zone (.+)/.exec(notation)?.[1]

/** A posted text in plain form. Throws for a time that a clock change skips, or repeats unless one is chosen. */
export function readTyped(sent: Sent, key: string, text: string): string {
  const written = writtenIn(sent, key, text)
  if (!written) return text

  const named = zoneOf(written)
  if (!named) return localeFor(written.notation.replace('number ', '')).readNumber(text)

  const { timeZone: zone } = localeFor(undefined, named)
  const instants = instantsAt(text.trim(), zone)
  if (!instants) return text

  const index = instants.length > 1 ? OCCURRENCES.findIndex((one) => one === written.occurrence) : 0
  if (instants[index]) return instants[index].toISOString()
  const message = t(instants.length > 0 ? 'views.timeRepeated' : 'views.timeSkipped', { zone })
  throw new E_INVALID_FORM([{ field: key, rule: 'timeZone', message }])
}

/**
 * Like `readTyped`, for the texts of a parsed body. The body parser renumbers `rows[7]` as `rows[0]`, so
 * each text finds the field that it was sent in by its key without indexes, and by its content.
 */
export function parsedTextReader(sent: URLSearchParams): (key: string, text: string) => string {
  // A JSON body can have any number of fields, so no text may search a list. Reversed, the first wins.
  const pairs = [...sent].reverse()
  const byKey = new Map(pairs)
  const idOf = (key: string, text: string) =>
    `${key.replaceAll(/\.\d+(?=\.|$)/g, '')} ${text.trim()}`
  const written = pairs.filter(([key]) => byKey.has(`${NOTATION}.${key}`))
  const unread = Map.groupBy(written, ([key, text]) => idOf(key, text))

  return (key, text) => {
    const [sentKey] = unread.get(idOf(key, text))?.pop() ?? []
    return sentKey === undefined ? text : readTyped(byKey, sentKey, text)
  }
}

/** Makes a form that is rendered again show this field's own value, and not what was sent. */
export function forgetTyped(sent: URLSearchParams, key: string): void {
  for (const name of [key, `${NOTATION}.${key}`, `${REPEAT}.${key}`]) sent.delete(name)
}

// The client writes an error into a form without rendering it again, so the choice is always there.
const repeat = css({
  'display': 'none',
  '&[data-shown], .field-invalid > &': { display: 'flex', flexWrap: 'wrap', gap: '0.25rem 1rem' },
})

export function NotationFields({ name, written }: { name: string; written: Written }): JSX.Element {
  const { notation, occurrence } = written
  return (
    <>
      <input type="hidden" name={`${NOTATION}.${name}`} value={notation} />
      {zoneOf(written) !== undefined && (
        <div
          class={repeat}
          role="radiogroup"
          aria-label={t('views.whichTime')}
          data-shown={Boolean(occurrence)}
        >
          {OCCURRENCES.map((one) => (
            <label class="field-option">
              <input
                type="radio"
                name={`${REPEAT}.${name}`}
                value={one}
                checked={one === occurrence}
              />{' '}
              {t(`views.${one}`)}
            </label>
          ))}
        </div>
      )}
    </>
  )
}
