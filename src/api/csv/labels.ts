import { settings } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import {
  choiceTitle,
  type Field,
  nameInError,
  parseKey,
  type PlainRecord,
  quoted,
} from '../../resources/internal.js'
import { textFor } from './cells.js'
import type { Link, Reference } from './targets.js'
import type { ParsedCell } from './values/notation.js'

/** A record that a cell may mean. One that the file creates has a `line`, and a `value` once it is written. */
export interface Candidate {
  label: string
  /** What a foreign key holds for it. */
  value?: unknown
  /** Its values in the foreign key's other columns. */
  within?: string
  line?: number
}

/** `#12`, or `Acme (#12)` as the pages tell records of one name apart. */
const WITH_KEY = /^(?:#(?<alone>.+)|(?<label>.+?) \(#(?<key>[^()]+)\))$/

/** Longer than any label that comes with a key. */
const MAX_LENGTH_WITH_KEY = 1000
const MAX_LISTED = 5

/** A search for more words than this is no faster than reading every label. */
const MAX_SEARCHED_WORDS = 50

const spaced = (text: string) => text.replace(/\s+/g, ' ').trim()
const loose = (text: string) => spaced(text).normalize().toLowerCase()

const keyIn = (text: string) =>
  (text.length <= MAX_LENGTH_WITH_KEY && WITH_KEY.exec(text)?.groups) || {}

/** What a cell holds for a related record. It is empty if the record has nothing to be called by. */
export function labelIn(record: PlainRecord, by: Field[]): string {
  const parts = by.map((field) => {
    const value = record[field.name] ?? ''
    if (typeof value === 'object') return JSON.stringify(value)
    return value && field.type.enum ? choiceTitle(field, String(value)) : String(value)
  })
  return spaced(parts.join(' '))
}

/** The label with the key that tells its record apart, or the key alone if that would not read back. */
export function labelWithKey(label: string, key: unknown): string {
  const text = `${label} (#${key})`
  return label === String(key) || keyIn(text).key !== String(key) ? `#${key}` : text
}

/** A record's values at one end of these links, as one text. */
export function valuesAt(end: keyof Link, links: Link[], record: PlainRecord): string {
  return JSON.stringify(links.map((link) => textFor(link.related, record[link[end].name])))
}

/** The records that one column's cells name. It holds only the labels that the file has. */
export class LabelIndex {
  #candidates = new Map<string, Candidate[]>()

  constructor(readonly reference: Reference) {}

  /** Notes a cell. Every cell is noted before the first record is added. */
  want(text: string): void {
    for (const label of [text, keyIn(text).label]) {
      if (label && !this.#candidates.has(loose(label))) this.#candidates.set(loose(label), [])
    }
  }

  /** Adds the stored records that the caller can see. */
  async load(): Promise<void> {
    if (this.#candidates.size === 0) return
    const { records, by, link, within } = this.reference
    const fields = [...by, ...[link, ...within].map(({ related }) => related)].map(
      ({ name }) => name
    )
    for await (const page of records.walk({ fields, filter: this.#narrowing() })) {
      for (const record of page as PlainRecord[]) {
        const value = record[link.related.name]
        if (value != null) this.add(record, { value })
      }
    }
  }

  /** Returns the record's entry, if a cell has its label. */
  add(record: PlainRecord, identity: Pick<Candidate, 'value' | 'line'>): Candidate | undefined {
    const { by, within } = this.reference
    const candidate = {
      label: labelIn(record, by),
      within: valuesAt('related', within, record),
      ...identity,
    }
    return this.#candidates.get(loose(candidate.label))?.push(candidate) ? candidate : undefined
  }

  /**
   * The records that a cell can mean. One that is spelled just like it comes before the others.
   * @param beside The row's values in the foreign key's other fields.
   */
  find(text: string, beside?: PlainRecord): Candidate[] {
    const { link, within } = this.reference
    const place = beside && within.length > 0 && valuesAt('own', within, beside)
    const called = (name: string) =>
      this.#candidates.get(loose(name))?.filter((one) => !place || one.within === place) ?? []

    const alike = called(text)
    const exact = alike.filter(({ label }) => label === spaced(text))
    const found = exact.length > 0 ? exact : alike

    const { alone, label, key } = keyIn(text)
    const value = parseKey(link.own, alone ?? key)
    if (value === undefined) return distinct(found)
    if (alone) return distinct([...found, { label: text, value }])
    if (found.length > 0) return distinct(found)
    return distinct(
      called(label).filter((one) => textFor(link.own, one.value) === textFor(link.own, key))
    )
  }

  read(text: string, beside: PlainRecord): ParsedCell {
    const found = this.find(text, beside)
    const { relation } = this.reference
    const values = { text: quoted(text), model: nameInError(relation.target) }
    if (found.length === 0)
      return { problem: { rule: 'exists', message: t('csv.unknownLabel', values) } }

    const readings = found.map(({ value }) => this.#asForeignKey(value))
    if (found.length === 1) return { value: readings[0] }

    const listed = found
      .slice(0, MAX_LISTED)
      .map(({ value, line }) => (line ? t('csv.onLine', { line }) : `#${value}`))
    const choices = [...listed, ...(found.length > MAX_LISTED ? ['…'] : [])].join(', ')
    const message = t('csv.ambiguousLabel', { ...values, count: found.length, choices })
    return { problem: { rule: 'ambiguous', message }, readings }
  }

  /** The two ends may differ in kind, as an integer and a bigint do. */
  #asForeignKey(value: unknown): unknown {
    return value === undefined ? value : this.reference.link.own.fromText(String(value))
  }

  /**
   * A filter that spares reading most records when the file has few labels. Databases agree on the
   * case of ASCII letters only, so it looks for each label's longest run of those.
   */
  #narrowing(): string | undefined {
    const { by, queryable } = this.reference
    const isText = ({ kind, type }: Field) =>
      kind === 'string' && !type.enum && type.format !== 'uuid'
    const canSearch = by.every(
      (one) => isText(one) && one.supports('text') && queryable.includes(one.name)
    )
    if (!canSearch || this.#candidates.size > MAX_SEARCHED_WORDS) return undefined

    const terms = []
    for (const label of this.#candidates.keys()) {
      const [word] =
        label
          .match(/(?:[a-z\d](?!\p{M}))+/gu)
          ?.toSorted((one, other) => other.length - one.length) ?? []
      if (!word) return undefined
      terms.push(...by.map(({ name }) => `${name}:*${word}*`))
    }
    const filter = terms.join(' OR ')
    const { filterLength, filterValues } = settings().limits
    return filter.length <= filterLength && terms.length <= filterValues ? filter : undefined
  }
}

/** A stored record that the file has too is found twice. */
function distinct(candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates
  return [...new Map(candidates.map((one) => [one.line ?? String(one.value), one])).values()]
}
