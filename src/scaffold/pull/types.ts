import { Code } from '../generate/code.js'
import type { FieldPlan } from '../generate/model/plan.js'

type FieldType = Pick<FieldPlan, 'variant' | 'options'>

/** Given the numbers in a type's parentheses. */
type Mapping = (sizes: number[]) => FieldType

const plain =
  (variant: FieldType['variant'], options = {}): Mapping =>
  () => ({ variant, options })

// The driver writes a PostgreSQL array from an array, and would refuse JSON.
const arrayOf = (type: string) =>
  plain('array', { items: { type }, prepare: new Code('(items) => items') })

function decimal([precision, scale = 0]: number[]): FieldType {
  const fits = precision <= 65 && scale <= Math.min(precision, 30)
  return { variant: 'decimal', options: fits ? { precision, scale } : {} }
}

/** The first pattern that matches decides. SQLite takes any name, and goes by parts of it too. */
const MAPPINGS: [RegExp, Mapping | undefined][] = [
  [/^(text|character varying.*|uuid)\[\]$/, arrayOf('string')],
  [/^(integer|smallint)\[\]$/, arrayOf('integer')],
  [/\[\]$|range|^interval|point$|vector/, undefined],
  [/^(bool|boolean|tinyint\(1\))( unsigned)?$/, plain('boolean')],
  [/^(bigint|int8|unsigned big int)\b/, plain('bigint')],
  [/^\w*int\b.* unsigned/, plain('unsignedint')],
  [/^((tiny|small|medium)?int(eger|2|4)?|year)\b/, plain('integer')],
  [/^(decimal|numeric|number)\b/, decimal],
  [/^(real|float|double)/, plain('number')],
  [/^(datetime|timestamp)/, plain('dateTime')],
  [/^date$/, plain('date')],
  [/^uuid$/, plain('string', { format: 'uuid' })],
  [/^json array$/, plain('array')],
  [/^jsonb?$/, plain('object')],
  [/blob|binary|^bytea$/, ([maxLength]) => ({ variant: 'binary', options: { maxLength } })],
  [/char/, ([maxLength]) => ({ variant: 'string', options: { maxLength } })],
  [
    /text|clob|^(enum|string|guid|uniqueidentifier|inet.?|cidr|macaddr|)$|^(time|set)\b/,
    plain('string'),
  ],
]

export function fieldTypeOf(sqlType: string): FieldType | undefined {
  const sizes = sqlType.match(/\(([\d\s,]+)\)/)?.[1].split(',') ?? []
  const mapping = MAPPINGS.find(([pattern]) => pattern.test(sqlType))?.[1]
  return mapping?.(sizes.map(Number))
}
