import { Code, type Imports } from '../code.js'
import type { FieldPlan } from '../model/plan.js'
import { sentenceCase } from '../names.js'

const DAY = '2030-01-31'
const INSTANT = '2030-01-31T09:00:00.000Z'

const FORMATS: Record<string, string | undefined> = {
  email: 'somebody@example.com',
  uri: 'https://example.com',
  uuid: '123e4567-e89b-42d3-a456-426614174000',
}

/** A value for the field, as a caller sends it and gets it back. */
export function jsonSample(field: FieldPlan): unknown {
  const samples = {
    string: textSample(field),
    number: 1.5,
    integer: 1,
    unsignedint: 1,
    bigint: '1',
    decimal: '9.99',
    boolean: true,
    date: DAY,
    dateTime: INSTANT,
    binary: 'aGVsbG8=',
    object: { color: 'green' },
    array: ['green'],
  }
  return samples[field.variant]
}

/** A value for the field, as a model holds it. */
export function modelSample(field: FieldPlan, imports: Imports): unknown {
  if (field.variant === 'bigint') return new Code('1n')
  if (field.variant === 'binary') return new Code("Buffer.from('hello')")
  if (!field.variant.startsWith('date')) return jsonSample(field)
  return new Code(`${imports.named('DateTime', 'luxon')}.now()`)
}

function textSample({ name, options }: FieldPlan): string {
  if (Array.isArray(options.enum)) return options.enum[0]
  const text =
    FORMATS[String(options.format)] ?? FORMATS[name] ?? `Some ${sentenceCase(name).toLowerCase()}`
  return text.slice(0, Number(options.maxLength ?? Infinity))
}
