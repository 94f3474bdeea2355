import type { DataType, KindName } from './kind.js'

const WHOLE = [-1000, -20, -3, -1, 0, 1, 2, 3, 9, 10, 11, 25, 99, 100, 101, 999, 1000, 12_345]
const FRACTIONAL = [...WHOLE, -0.5, 0.25, 2.5, 19.75]

const DAYS = ['1999-12-31', '2001-09-01', '2029-11-30', '2030-01-02', '2030-02-01', '2030-10-01']
const TIMES = ['00:00:00.000', '01:59:30.000', '09:05:00.250', '13:00:00.000']

const TEXTS = [
  ...'0 1 10 2 42 9 A Ab B Z Zoo a aa ab abc az b ba m mz n q x yes z zebra é Öl 東京'.split(' '),
  'Two words',
  '+15551234567',
  '192.0.2.1',
  '2030-01-02',
  'ann@example.com',
  'Zoe@example.org',
  'https://example.com/a',
  '0a1b2c3d-0000-4000-8000-00000000ffff',
  'f9e8d7c6-0000-4000-8000-000000000001',
]

const SAMPLES: Record<KindName, readonly unknown[]> = {
  string: TEXTS,
  number: FRACTIONAL,
  integer: WHOLE,
  bigint: WHOLE.map(String),
  decimal: FRACTIONAL.map(String),
  boolean: [false, true],
  date: DAYS,
  dateTime: DAYS.flatMap((day) => TIMES.map((time) => `${day}T${time}Z`)),
  binary: [],
  file: [],
  object: [],
  array: [],
  json: [],
  native: [],
}

/** JSON values of a type, varied enough to show whether a conversion keeps their order. */
export const samplesOf = (type: DataType): readonly unknown[] => type.enum ?? SAMPLES[type.kind]
