import { t } from '../../i18n/index.js'
import { and, arrayHoldsAny, type JsonScalar, Sql, sql } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { quoted } from '../input_checks.js'
import { number } from '../kinds/numbers.js'
import { isStorable } from '../kinds/string.js'
import { type JsonType, typesAt } from '../query/json_paths.js'
import { nativeItemsOf, type Path, placeOf } from '../query/paths.js'
import type { Bound } from './parser.js'
import type { ErrorFactory, Term } from './scanner.js'

const READINGS: Record<JsonType, (text: string) => JsonScalar | undefined> = {
  number: (text) => number.fromText(text) as number | undefined,
  text: (text) => (isStorable(text) ? text : undefined),
  boolean: (text) => (text === 'true' || text === 'false' ? text === 'true' : undefined),
}

const EXPECTED: Record<JsonType, string> = {
  number: 'a number',
  text: 'text',
  boolean: 'true or false',
}

/**
 * Conditions on an array, or on a path in an object. A filter's value has no type, so `5` stands for
 * the number and for the text, unless the field's schema allows only one of them.
 */
export class JsonConditions {
  #caller: Caller
  #path: Path
  #name: string
  #types: JsonType[]
  #toError: ErrorFactory

  constructor(caller: Caller, path: Path, toError: ErrorFactory) {
    const { field, keys } = path
    this.#caller = caller
    this.#path = path
    this.#name = [field!.name, ...keys].join('.')
    this.#types = typesAt(field!, keys)
    this.#toError = toError
  }

  /** Whether the path leads into an object, or to JSON that may be a scalar or hold some. */
  static applyTo({ field, keys }: Path): boolean {
    return keys.length > 0 || (field?.holdsJson === true && field.kind !== 'object')
  }

  /** The condition that there is a value within all of the bounds. */
  async within(bounds: Bound[]): Promise<Sql> {
    const { dialect } = this.#caller
    const place = await placeOf(this.#caller, this.#path)
    if (bounds.length === 0) return dialect.json.exists(place)

    const [{ operator, value: first }] = bounds
    if (operator === '=' && first.pattern === undefined) return this.equalsAny([first])
    if (this.#path.field!.kind === 'array') {
      throw this.#toError(t('queries.wholeValue', { field: this.#name }), first.position)
    }
    if (operator === '=') return dialect.like(dialect.json.text(place), first.pattern!)

    const isNumeric = bounds.every(({ value }) => READINGS.number(value.text) !== undefined)
    const isText = this.#types.includes('text') && !(isNumeric && this.#types.includes('number'))
    return and(
      bounds.map((bound) => {
        const [value] = this.#read(bound.value, [isText ? 'text' : 'number'])
        const sign = new Sql(bound.operator)
        return typeof value === 'number'
          ? dialect.json.compareNumber(place, sign, value)
          : sql`${dialect.json.text(place)} ${sign} ${value}`
      })
    )
  }

  async equalsAny(terms: Term[]): Promise<Sql> {
    const { field, keys, table } = this.#path
    const values = terms.flatMap((term) => this.#read(term, this.#types))

    const native = keys.length === 0 && (await nativeItemsOf(this.#caller, this.#path))
    return native
      ? arrayHoldsAny(table.column(field!.column), native, values)
      : table.dialect.json.holdsAny(await placeOf(this.#caller, this.#path), values)
  }

  /** Each value of these types that the term can stand for. */
  #read({ text, time, position }: Term, types: JsonType[]): JsonScalar[] {
    // A time from `where` is in the form that JSON gives it.
    const source = time ? new Date(Number(time)).toJSON() : text
    const values = types.flatMap((type) => READINGS[type](source ?? text) ?? [])
    if (values.length > 0) return values

    const expected = types.map((type) => EXPECTED[type]).join(' or ') || '*'
    throw this.#toError(
      t('errors.filterValue', { expected, field: this.#name, found: quoted(text) }),
      position
    )
  }
}
