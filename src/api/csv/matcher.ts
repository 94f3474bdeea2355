import { t } from '../../i18n/index.js'
import {
  E_RECORD_NOT_FOUND,
  type Field,
  type Id,
  keyText,
  nameInError,
  namesIn,
  originOf,
  type Permissions,
  type PlainRecord,
  quoted,
  type Resource,
} from '../../resources/internal.js'
import { textFor } from './cells.js'
import { type CsvColumn, damage } from './columns.js'
import { type CsvProblem, InvalidCsvError } from './errors.js'
import { type CsvRow, isBlank } from './file/rows.js'
import type { FileOptions } from './options.js'
import { isWritten, type Targets } from './targets.js'
import { textsBehind } from './values/damage.js'
import type { CellProblem } from './values/notation.js'

/** A row's record. Without an `id` it is new, and without a `record` the caller cannot read it. */
export interface Match {
  id?: string
  record?: PlainRecord
  problem?: CsvProblem
}

/** A row's values in the identifying columns, as text. `null` is an empty cell. */
type Identity = (string | null)[]

/** What was known of an identity before the import, which may later give a new record that key. */
interface Entry {
  /** The first line that has it. */
  line: number
  /** The keys of the records that have it. Absent if the caller may not read any. */
  ids?: string[]
  /** The record that has it with leading zeros, if none has it as it is. */
  padded?: { id: string; identity: Identity }
}

const nameOf = (identity: Identity) => JSON.stringify(identity)
const keyOf = (record: PlainRecord) => keyText(originOf(record)!.key)
const idOf = (identity: Identity) => keyText(identity)

/** Finds each row's record: by its key, or by the fields of `matchBy`. */
export class RecordMatcher {
  /** The columns that identify a record. Without any, every row is new. */
  readonly columns: CsvColumn[]
  readonly isByKey: boolean
  #records: Resource
  #permissions: Permissions
  #damaged: FileOptions['damaged']
  #entries = new Map<string, Entry>()

  constructor(
    source: { records: Resource; permissions: Permissions; targets: Targets },
    columns: CsvColumn[],
    { matchBy, damaged }: FileOptions
  ) {
    this.#records = source.records
    this.#permissions = source.permissions
    this.#damaged = damaged

    const key = source.records.model.primaryKey
    const chosen = namesIn(matchBy).map((name) => this.#columnFor(name, source.targets, columns))
    this.isByKey = chosen.length === 0 || key.consistsOf(chosen.map(({ field }) => field.column))
    const ofKey = key.fields.flatMap((part) => columns.filter(({ field }) => field === part))
    const hasKey = ofKey.length === key.fields.length
    this.columns = this.isByKey ? (hasKey ? ofKey : []) : [...new Set(chosen)]
  }

  #columnFor(name: string, targets: Targets, columns: CsvColumn[]): CsvColumn {
    const refusal = (message: string) =>
      new InvalidCsvError([{ rule: 'matchBy', message, option: 'matchBy' }])
    const { model } = this.#records
    const canMatch = (field: Field) =>
      (field === model.key && !model.primaryKey.isComposite) || canMatchBy(field, this.#permissions)

    const field = targets.named(name)?.field
    if (!field || !canMatch(field)) {
      const names = targets.fields
        .flatMap((one) => (canMatch(one.field) ? one.name : []))
        .join(', ')
      throw refusal(t('csv.cannotMatchBy', { text: quoted(name), names }))
    }
    const column = columns.find((one) => one.field === field)
    if (!column) throw refusal(t('csv.noColumnToMatch', { name: field.name }))
    if (column.labels?.reference.relation.target === model)
      throw refusal(t('csv.matchByTree', { name }))
    return column
  }

  /** Looks for these rows' records. Every row is scanned before the first is written. */
  async scan(rows: CsvRow[]): Promise<void> {
    const fresh = new Map<string, Identity>()
    for (const row of rows) {
      const identity = this.#identityOf(row)
      if (!Array.isArray(identity) || this.#entries.has(nameOf(identity))) continue
      this.#entries.set(nameOf(identity), { line: row.line })
      fresh.set(nameOf(identity), identity)
    }
    if (!this.#permissions.list && !this.#permissions.read) return

    const found = await this.#search([...fresh.values()])
    for (const name of fresh.keys()) this.#entries.get(name)!.ids = found.get(name) ?? []
    await this.#scanForZeros(
      fresh
        .entries()
        .flatMap(([name, one]) => (found.has(name) ? [] : [one]))
        .toArray()
    )
  }

  /** Where `7` stands for a stored `007`, the row would otherwise make a second record. */
  async #scanForZeros(absent: Identity[]): Promise<void> {
    const canSearch = this.columns.every(({ field }) => canMatchBy(field, this.#permissions))
    if (!canSearch || this.#damaged === 'write') return

    const spellingsOf = (part: string | null, at: number) => {
      const { field, labels } = this.columns[at]
      return [part, ...(part && field.kind === 'string' && !labels ? textsBehind(part) : [])]
    }
    const bare = (identity: Identity) =>
      nameOf(identity.map((part) => part && part.replace(/^[+0]+/, '')))
    const suspects = absent.filter((one) => one.flatMap(spellingsOf).length > one.length)
    const alike = Map.groupBy(suspects, bare)

    const values = this.columns.map((_, at) => suspects.flatMap((one) => spellingsOf(one[at], at)))
    for await (const stored of this.#having(values)) {
      for (const one of alike.get(bare(stored.identity)) ?? []) {
        if (stored.identity.every((part, at) => spellingsOf(one[at], at).includes(part)))
          this.#entries.get(nameOf(one))!.padded ??= stored
      }
    }
  }

  /** For each of these scanned rows, its record as it is now. */
  async match(rows: CsvRow[]): Promise<Match[]> {
    const matches = rows.map((row) => this.#matchOf(row))
    const stored = await this.#byKeys(matches.flatMap(({ id }) => id ?? []))
    const byKey = new Map(stored.map((record) => [keyOf(record), record]))
    return matches.map((match) =>
      match.id === undefined ? match : { ...match, record: byKey.get(match.id) }
    )
  }

  #matchOf(row: CsvRow): Match {
    const { line } = row
    const [column] = this.columns
    const refused = (problem: CellProblem) => ({ problem: column.locate({ line, ...problem }) })
    const identity = this.#identityOf(row)
    if (identity && !Array.isArray(identity)) return { problem: identity }
    if (!identity && this.isByKey) return {}

    const name = this.columns.map(({ field }) => field.name).join(', ')
    if (!identity) return refused({ rule: 'required', message: t('csv.nothingToMatch', { name }) })

    const { line: first, ids, padded } = this.#entries.get(nameOf(identity))!
    const shown =
      this.isByKey && identity.length === 1
        ? identity
        : this.columns.map((one) => one.cellIn(row).trim())
    const values = { name, text: quoted(shown.join(', ')), model: nameInError(this.#records.model) }
    const shortening =
      !ids?.length && this.columns.map((one) => one.shortening(one.cellIn(row))).find(Boolean)
    if (shortening) return refused(shortening)
    if (first !== line)
      return refused({ rule: 'duplicate', message: t('csv.duplicateRow', { ...values, first }) })

    // A file that has both `7` and `007` has kept its zeros.
    if (padded && !this.#entries.has(nameOf(padded.identity))) {
      if (this.#damaged === 'keep') return { id: padded.id }
      const at = identity.findIndex((part, index) => part !== padded.identity[index])
      const problem = damage(identity[at]!, padded.identity[at])
      return { problem: this.columns[at].locate({ line, ...problem }) }
    }
    if (ids && ids.length > 1) {
      return refused({
        rule: 'ambiguous',
        message: t('csv.manyMatches', { ...values, count: ids.length }),
      })
    }

    const { creatable, update } = this.#permissions
    const isAbsent = ids?.length === 0
    // Where callers choose the keys, as with a slug, a row with a new one makes a record.
    if (
      this.isByKey &&
      this.columns.every(({ field }) => creatable.includes(field.name)) &&
      (isAbsent || !update)
    )
      return {}
    if (!isAbsent) return { id: ids?.[0] ?? idOf(identity) }
    if (!this.isByKey && this.columns.every(({ field }) => isWritten(field))) return {}
    return refused({
      rule: 'exists',
      message: t(this.isByKey ? 'csv.noSuchKey' : 'csv.noMatch', values),
    })
  }

  /** A row has none if all of these cells are empty, or any part of a key is. An invalid key stays as it was written. */
  #identityOf(row: CsvRow): Identity | CsvProblem | undefined {
    const identity: Identity = []
    for (const column of this.columns) {
      const cell = column.cellIn(row)
      const parsed = isBlank(cell) || column.isEmpty(cell) ? undefined : column.parse(row)
      if (!parsed) identity.push(null)
      else if ('value' in parsed) identity.push(textFor(column.field, parsed.value) ?? cell)
      else if (this.isByKey && !column.labels) identity.push(cell)
      else return column.locate({ line: row.line, ...parsed.problem })
    }
    const empty = identity.filter((part) => part === null).length
    return empty === identity.length || (this.isByKey && empty > 0) ? undefined : identity
  }

  /** The keys of the records that have these identities, by the identity's name. */
  async #search(identities: Identity[]): Promise<Map<string, string[]>> {
    if (this.isByKey) {
      const records = await this.#byKeys(identities.map(idOf))
      const partsOf = (record: PlainRecord) => [originOf(record)!.key].flat().map(String)
      return new Map(records.map((record) => [nameOf(partsOf(record)), [keyOf(record)]]))
    }

    const found = new Map(identities.map((identity) => [nameOf(identity), [] as string[]]))
    const values = this.columns.map((_, at) => identities.map((one) => one[at]))
    for await (const { id, identity } of this.#having(values)) found.get(nameOf(identity))?.push(id)
    return new Map(found.entries().filter(([, ids]) => ids.length > 0))
  }

  /** The records whose value in each column is among those given for it. */
  async *#having(values: Identity[]): AsyncGenerator<{ id: string; identity: Identity }> {
    const fields = this.columns.map(({ field }) => field)
    const valid = fields.map((field, at) =>
      [...new Set(values[at])].filter((one) => one === null || textFor(field, one) !== undefined)
    )
    if (valid.some(({ length }) => length === 0)) return

    const where = Object.fromEntries(fields.map(({ name }, at) => [name, valid[at]]))
    for await (const page of this.#records.walk({ where, fields: Object.keys(where) })) {
      for (const record of page as PlainRecord[]) {
        const identity = fields.map((field) => textFor(field, record[field.name]) ?? null)
        yield { id: keyOf(record), identity }
      }
    }
  }

  async #byKeys(ids: Id[]): Promise<PlainRecord[]> {
    const { list, read } = this.#permissions
    if (ids.length === 0 || !(list || read)) return []
    return list ? this.#records.findMany(ids) : readEach(this.#records, ids)
  }
}

/** Whether the caller can look for records by this field's values. */
export function canMatchBy(field: Field, { list, queryable }: Permissions): boolean {
  return list && queryable.includes(field.name) && !field.computed && field.supports('equality')
}

async function readEach(records: Resource, ids: Id[]): Promise<PlainRecord[]> {
  const found = []
  for (const id of ids) {
    try {
      found.push(await records.read(id))
    } catch (error) {
      if (!(error instanceof E_RECORD_NOT_FOUND)) throw error
    }
  }
  return found
}
