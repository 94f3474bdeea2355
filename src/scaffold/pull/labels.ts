import type { FieldPlan } from '../codegen/model.js'
import { singular, wordsOf } from '../codegen/names.js'
import { type DbTable, isUnique } from '../schema/table.js'

const FIRST_NAME = /^((first|given|fore|f)name|first|vorname|prenom|nombre|nome|voornaam)$/
const LAST_NAME = /^((last|family|sur|l)name|last|nachname|nom|apellidos?|cognome|achternaam)$/
const TITLE = /^(title|titel|titre|titulo|subject|headline|label|libelle|caption)$/

/** Beside a title, the name of one of these is a slug. */
const WRITINGS = /(^|_)(post|page|article|document|book)$/

/** What a person calls a record by, best first. The empty name is that of the table, as in `city.city`. */
const NAMES = [
  /^(name|nom|nombre|nome|naam|bezeichnung)$/,
  /^(full|display|company|business|legal|organi[sz]ation|trade)name$/,
  LAST_NAME,
  TITLE,
  /^$/,
  /^(username|login|nickname|handle|filename|hostname)$/,
  /^(number|no|nr|num|reference|ref)$/,
]

/** These name a record only if every record has one. */
const REQUIRED_NAMES = [
  /^(code|sku|slug|key|email|emailaddress)$/,
  /name$/,
  /^(description|desc|summary|text|body|message|content|comment|question|street|address(line)?1?)$/,
]

/** Text that many records share, or that nobody reads. */
const POOR_NAMES =
  /(status|state|type|kind|currency|country|city|zip|postalcode|phone|url|path|hash|id|by|method|mode|locale|flag)$/

/** The fields that a person would call a record by. None if it has no better name than its key. */
export function labelOf(table: DbTable, fields: FieldPlan[]): FieldPlan[] {
  const foreign = table.foreignKeys.flatMap(({ columns }) => columns)
  const texts = fields.filter(({ variant, options, column }) => {
    const { type } = table.columns.find(({ name }) => name === column)!
    const isText = variant === 'string' && /char|text|clob|string|^$/.test(type)
    return isText && !options.enum && options.serializeAs !== null && !foreign.includes(column)
  })
  const required = texts.filter(({ options }) => !options.nullable)
  const nameOf = ownNames(table)
  const find = (among: FieldPlan[], pattern: RegExp) =>
    among.find(({ column }) => pattern.test(nameOf(column)))
  const best = (among: FieldPlan[], patterns: RegExp[]) =>
    patterns.flatMap((pattern) => find(among, pattern) ?? [])[0]

  // A customer with a company's name and a contact goes by the company, unless that is optional.
  const [first, last] = [find(texts, FIRST_NAME), find(texts, LAST_NAME)]
  const whole = best(required, NAMES.slice(0, 2))
  if (first && last && (!whole || whole === first || whole === last)) return [first, last]

  const chosen =
    (WRITINGS.test(singular(table.name)) ? find(required, TITLE) : undefined) ??
    whole ??
    best(texts, NAMES) ??
    best(required, REQUIRED_NAMES) ??
    required
      .filter(({ column, options }) => !options.isPrimary && !POOR_NAMES.test(nameOf(column)))
      .find(({ column }, _, all) => all.length === 1 || isUnique(table, column))
  if (chosen) return [chosen]

  // Texts that are unique together, such as an app and a model in it.
  const naturalKeys = table.uniqueKeys.map((key) =>
    key.flatMap((name) => required.find(({ column }) => column === name) ?? [])
  )
  return (
    naturalKeys.find(
      (key, index) => key.length > 1 && key.length === table.uniqueKeys[index].length
    ) ?? []
  )
}

/**
 * Gives a column's name without separators, and without a prefix that stands for its table: in
 * `customers`, each of `customer_name`, `cust_name` and `c_name` is `name`.
 */
function ownNames(table: DbTable): (column: string) => string {
  const words = wordsOf(singular(table.name))
  const tails = words.map((_, index) => words.slice(index).join(''))
  const starts = table.columns.map(({ name }) => wordsOf(name)[0])
  const isShared = (word: string) => starts.filter((one) => one === word).length > starts.length / 2
  const isShort = (word: string) => word.length > 2 && tails.some((tail) => tail.startsWith(word))

  return (column) => {
    const [start, ...rest] = wordsOf(column.normalize('NFD').replace(/\p{M}/gu, '')).map((word) =>
      word === 'nm' ? 'name' : word
    )
    const name = [start, ...rest].join('')
    const tail = tails.find((one) => name.startsWith(one))
    if (tail) return name.slice(tail.length)
    const isPrefix = rest.length > 0 && (isShort(start) || (starts.length > 2 && isShared(start)))
    return isPrefix ? rest.join('') : name
  }
}
