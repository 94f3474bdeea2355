import { binary } from './binary.js'
import { boolean } from './boolean.js'
import { bigint, decimal } from './exact_numbers.js'
import { array, object } from './json.js'
import type { Kind } from './kind.js'
import { integer, number } from './numbers.js'
import { string } from './string.js'
import { date, dateTime } from './time.js'

export const KINDS = {
  string,
  number,
  integer,
  bigint,
  decimal,
  boolean,
  date,
  dateTime,
  binary,
  object,
  array,
} satisfies Record<string, Kind>

export type KindName = keyof typeof KINDS
