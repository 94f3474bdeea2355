import type { Row } from './sql/dialect.js'

/*
 * The drivers parse some values in a way that loses their text: an interval or a point becomes an
 * object, and the JSON string "5" looks like the JSON text 5. Apps rely on the parsed values, so
 * they stay as they are, and the text is kept beside them.
 */

const printedForms = new WeakMap<object, string>()

/** Notes the text that a value was parsed from, and returns the value. */
export function withPrintedForm<Value>(value: Value, text: string): Value {
  if (typeof value === 'object' && value !== null) printedForms.set(value, text)
  return value
}

/** How the database prints a value that its driver gave as an object. */
export const printedFormOf = (value: object): string | undefined => printedForms.get(value)

/** A string cannot be a key of a `WeakMap`, so its row holds the note, which a copy of the row keeps. */
const JSON_STRINGS = Symbol('columns that hold a parsed JSON string')

type NotedRow = Row & { [JSON_STRINGS]?: string[] }

/** Notes where the rows have a string in these columns, whose JSON the driver has parsed. */
export function noteJsonStrings(rows: NotedRow[], columns: string[]): Row[] {
  for (const column of columns) {
    for (const row of rows)
      if (typeof row[column] === 'string') (row[JSON_STRINGS] ??= []).push(column)
  }
  return rows
}

/** A column of JSON, in a form where a string is always JSON text, and any other value is parsed. */
export function storedJson(row: NotedRow, column: string): unknown {
  return row[JSON_STRINGS]?.includes(column) ? JSON.stringify(row[column]) : row[column]
}
