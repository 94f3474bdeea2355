import { compact, defineType, KINDS } from '../../resources/internal.js'
import { RawCode } from '../codegen/code.js'
import type { FieldPlan } from '../codegen/model.js'
import { camelCase } from '../codegen/names.js'
import { type DbColumn, isRequired } from './table.js'

type MappedType = Pick<FieldPlan, 'variant' | 'options'>

/** Receives the numbers in a type's parentheses, such as the 12 and 2 of `decimal(12,2)`. */
type TypeMapping = (sizes: number[], sqlType: string) => MappedType

const plain =
  (variant: MappedType['variant'], options = {}): TypeMapping =>
  () => ({ variant, options })

const arrayOf = (type: string) => plain('array', { items: { type } })

const readOnlyText: TypeMapping = (_sizes, sqlType) => ({ variant: 'native', options: { sqlType } })

/** For a type whose text the database checks, and reads back as the same value. */
const editableText: TypeMapping = (_sizes, sqlType) => ({
  variant: 'native',
  options: { sqlType, readOnly: false },
})

function decimal([precision, scale = 0]: number[]): MappedType {
  const fits = precision <= 65 && scale <= Math.min(precision, 30)
  return { variant: 'decimal', options: fits ? { precision, scale } : {} }
}

/** Types whose name means something else in another database. */
export const TYPE_ALIASES = {
  sqlite: new Map([
    ['bit', 'boolean'],
    ['money', 'decimal'],
    ['smallmoney', 'decimal'],
  ]),
  postgres: new Map<string, string>(),
  mysql: new Map([
    ['bit(1)', 'boolean'],
    ['year', 'year(4)'],
  ]),
}

/** The first match wins. Some patterns match substrings, as SQLite does for its type affinity. */
const MAPPINGS: [RegExp, TypeMapping][] = [
  [/^set\(/, plain('string')],
  [/^((ci)?text|character.*|enum|uuid|bigint|date|time\b.*|inet|cidr)\[\]$/, arrayOf('string')],
  [/^(integer|smallint)\[\]$/, arrayOf('integer')],
  [/^(real|double precision)\[\]$/, arrayOf('number')],
  [/^boolean\[\]$/, arrayOf('boolean')],
  [/\[\]$|point$|vector/, readOnlyText],
  [/^interval\b|^(int[48]|num|ts|tstz|date)(multi)?range$/, editableText],
  [/range/, readOnlyText],
  [/^(bool|boolean|tinyint\(1\))( unsigned)?$/, plain('boolean')],
  [/^(bigint|int8|unsigned big int)\b/, plain('bigint')],
  [/^\w*int\b.* unsigned/, plain('unsignedint')],
  // MySQL would store the year 5 as 2005.
  [/^year\(4\)/, plain('integer', { min: 1901, max: 2155 })],
  [/^((tiny|small|medium)?int(eger|2|4)?|year)\b/, plain('integer')],
  [/^(decimal|numeric|number)\b/, decimal],
  [/^(real|float|double)/, plain('number')],
  [/^(datetime|timestamp)/, plain('dateTime')],
  [/^date$/, plain('date')],
  [/^uuid$/, plain('string', { format: 'uuid' })],
  [/^jsonb?$/, plain('json')],
  [/blob|binary|^bytea$/, ([maxLength]) => ({ variant: 'binary', options: { maxLength } })],
  [/char/, ([maxLength]) => ({ variant: 'string', options: { maxLength } })],
  [/text|clob|^(enum|string|guid|uniqueidentifier|inet.?|cidr|macaddr|)$|^time\b/, plain('string')],
]

/** The field type for a column. One of an unknown type is read-only text. */
export function fieldTypeOf({ type, isCustom, values }: DbColumn): MappedType {
  const sizes = type.match(/\(([\d\s,]+)\)/)?.[1].split(',') ?? []
  const known = isCustom ? undefined : MAPPINGS.find(([pattern]) => pattern.test(type))
  const mapped = (known?.[1] ?? (values ? editableText : readOnlyText))(sizes.map(Number), type)
  if (!values) return mapped

  const choices = { enum: [...new Set(values)] }
  if (type === 'enum[]') return { ...mapped, options: { items: { type: 'string', ...choices } } }
  return mapped.variant === 'string' ? { ...mapped, options: choices } : mapped
}

type UnnamedField = Omit<FieldPlan, 'name' | 'property'>

/** A string, number or boolean literal, with optional parentheses and PostgreSQL cast. */
const SQL_LITERAL =
  /^\(?(?:'((?:[^']|'')*)'|(-?[\d.]+|true|false))\)?(?:::[\w "]+(?:\([\d,]+\))?)?$/i

/** A default that makes a field optional, and keeps it out of the insert. */
export const DATABASE_DEFAULT = new RawCode('() => undefined')

/** Required timestamps without a default were set by the original application, so the model sets them. */
const TIMESTAMPS = new Map([
  ['createdAt', { autoCreate: true }],
  ['updatedAt', { autoCreate: true, autoUpdate: true }],
])

export function planField(column: DbColumn, isPrimary = false): UnnamedField {
  const type = fieldTypeOf(column)
  const { value, comment } = defaultOf(column, type, isPrimary)

  const options = {
    isPrimary: isPrimary || undefined,
    ...type.options,
    ...(column.generated && { readOnly: true }),
    nullable: column.nullable || undefined,
    default: value,
    ...(type.variant === 'dateTime' &&
      isRequired(column) &&
      TIMESTAMPS.get(camelCase(column.name))),
    description: column.comment,
  }
  return { column: column.name, variant: type.variant, options, comment }
}

function defaultOf(
  column: DbColumn,
  type: MappedType,
  isPrimary: boolean
): { value?: unknown; comment?: string } {
  if (column.default === undefined || column.generated) return {}
  if (type.variant === 'native' && type.options.readOnly !== false) return {}

  // MySQL cannot return a generated UUID key, so the model generates it.
  if (isPrimary && /^\(?uuid\(\)\)?$/.test(column.default)) {
    return { value: new RawCode('() => crypto.randomUUID()') }
  }

  const value = literalValue(column.default, type)
  if (value !== undefined) return { value }

  const expression = column.default.replace(/\s+/g, ' ').slice(0, 60)
  return { value: DATABASE_DEFAULT, comment: `Left to the database: ${expression}` }
}

/** The value of an SQL literal, if it passes the field's validation. */
function literalValue(sql: string, { variant, options }: MappedType) {
  const [isLiteral, text, bare] = SQL_LITERAL.exec(sql) ?? []
  if (!isLiteral) return undefined

  const type = defineType(variant === 'unsignedint' ? 'integer' : variant, compact(options))
  const kind = KINDS[type.kind]
  const value = kind.fromText(bare ?? text.replaceAll("''", "'"))
  const { error } = kind.schema(type).validate(kind.fromInput?.(value) ?? value)
  return error ? undefined : value
}
