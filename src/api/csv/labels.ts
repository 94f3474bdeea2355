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
import type { Reference } from './targets.js'
import type { ParsedCell } from './values/notation.js'

/** A record that a cell may mean. One that the file creates has a `line`, and a `value` once it is written. */
export interface Candidate {
  label: string
  /** What a foreign key holds for it. */
  value?: unknown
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
    const { records, by, link } = this.reference
    const fields = [...by, link].map(({ name }) => name)
    for await (const page of records.walk({ fields, filter: this.#narrowing() })) {
      for (const record of page as PlainRecord[]) {
        if (record[link.name] != null) this.add(record, { value: record[link.name] })
      }
    }
  }

  /** Returns the record's entry, if a cell has its label. */
  add(record: PlainRecord, identity: Omit<Candidate, 'label'>): Candidate | undefined {
    const candidate = { label: labelIn(record, this.reference.by), ...identity }
    return this.#candidates.get(loose(candidate.label))?.push(candidate) ? candidate : undefined
  }

  /** The records that a cell can mean. One that is spelled just like it comes before the others. */
  find(text: string): Candidate[] {
    const alike = this.#candidates.get(loose(text)) ?? []
    const exact = alike.filter(({ label }) => label === spaced(text))
    const found = exact.length > 0 ? exact : alike

    const { alone, label, key } = keyIn(text)
    const value = parseKey(this.reference.relation.foreignKey!, alone ?? key)
    if (value === undefined) return distinct(found)
    if (alone) return distinct([...found, { label: text, value }])
    const named = found.length > 0 ? found : this.#candidates.get(loose(label))
    return distinct(
      (named ?? []).filter((one) => named === found || String(one.value) === String(value))
    )
  }

  read(text: string): ParsedCell {
    const found = this.find(text)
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
    return value === undefined ? value : this.reference.relation.foreignKey!.fromText(String(value))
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
