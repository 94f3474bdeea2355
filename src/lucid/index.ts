/**
 * All that reaches into Lucid and Knex. No other part patches them or uses their private members.
 * `patch.ts` lists the replaced methods, and the provider checks them at boot.
 *
 * It offers the layers above:
 * - Transactions. `inTransaction` runs an operation, and the queries of its rules and hooks join it.
 *   Behind each of Lucid's transaction clients is a `Transaction`, which knows its parent and how it
 *   really ended. Below that, a `Session` guards each connection and enforces the timeouts.
 * - A report of each write. A `WriteListener` that is given to `writeReports()` hears of a `Write`
 *   before and after it runs. `pendingTransaction` tells it when that write is stored for good.
 * - A report of each statement, from its SQL. A `StatementListener` that is given to
 *   `statementReports()` hears which rows were read or written, whatever built the statement.
 * - `DatabaseTable`, which knows the foreign keys that point at a table.
 * - `OutsideWrites`, which finds the tables that other programs have written.
 * - Soft deletes. `soft_deletes/` turns a delete into an update, and hides such rows from every query.
 * - Exact values. `select` and `keepValuesExact` keep big numbers, decimals and dates as stored.
 * - Keys of several columns. `keys/` makes Lucid's rows and relations use them all.
 * - SQL. An `Sql` fragment carries its bindings, a `Dialect` holds what differs between databases, and
 *   `narrow` turns a builder that the app has shaped into a subquery.
 *
 * A query goes from its builder to `writes.ts`, takes its turn in its `Transaction`, and is sent by
 * the `Session`. `faultOf` says what kind of failure came back.
 */
export { Decimal } from './decimal.js'
export { type JsonProperties, keepValuesExact, readExactly } from './exact_values.js'
export { type DriverError, faultOf } from './faults.js'
export { DatabaseTable, type ForeignKey } from './foreign_keys.js'
export { useWholeKey } from './keys/rows.js'
export { joinKey, splitKey, storedText } from './keys/text.js'
export { primaryKeyOf, storedValue } from './keys/values.js'
export { addLinks, type LinkRow, removeLinks, updateLinks } from './links.js'
export { linksOf, OnQuery } from './on_query.js'
export { OutsideWrites } from './outside/outside_writes.js'
export { printedFormOf, storedJson } from './printed_forms.js'
export { withoutRelation } from './preloads.js'
export {
  bareName,
  type ModelQuery,
  narrow,
  select,
  shapeWith,
  tableName,
  withoutSchema,
} from './queries.js'
export {
  addRelation,
  bootedModels,
  type KeyOption,
  keysNamed,
  type LinkEnd,
  linkOf,
  type LucidRelation,
  relationsOf,
} from './relations.js'
export { deletionOf, hasBin } from './soft_deletes/deletion.js'
export { onlyDeleted, withDeleted } from './soft_deletes/queries.js'
export { deleteSoftly, purge } from './soft_deletes/rows.js'
export {
  type Dialect,
  escapeLike,
  type Operator,
  type Row,
  type StoredType,
} from './sql/dialect.js'
export { type Period, PERIODS, type ZoneOffsets } from './sql/calendar.js'
export type { JsonPlace, JsonScalar } from './sql/json.js'
export { parsePostgresArray } from './sql/postgres.js'
export { arrayAsJson, arrayColumnsOf, arrayHoldsAny } from './native_arrays.js'
export { dialectOf } from './sql/dialect_of.js'
export {
  and,
  commaSeparated,
  direction,
  FALSE,
  isIn,
  limit,
  MAX_LISTED_VALUES,
  NOTHING,
  or,
  Sql,
  sql,
  TRUE,
  whereAll,
} from './sql/fragment.js'
export { isInRange, rankPerParent } from './sql/ranks.js'
export { aliasesOf, aliasOf, Tuple, valuesAt } from './sql/tuple.js'
export type { Rows, WrittenRows } from './statements/effects.js'
export {
  type Read,
  type StatementListener,
  statementReports,
  type StatementWrite,
} from './statements/observer.js'
export { clausesOf, split, type Syntax, type Token, tokenize } from './statements/tokens.js'
export { withoutTimeouts } from './timeouts.js'
export type { Transaction } from './transaction.js'
export { inTransaction, joining, onPrimary, pendingTransaction, withRowIn } from './transactions.js'
export { type QueryWrite, type Write, type WriteListener, writeReports } from './writes.js'
export { populatedTable } from './materialized_views.js'
export { type LightRowMaker, lightRowsOf } from './light_rows.js'
