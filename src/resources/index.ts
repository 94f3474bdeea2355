/**
 * Resources: Lucid models that declare their fields, validation and access rules, and the
 * operations that enforce them. The API, pages, CSV, live updates and MCP all call them.
 *
 * - `declarations/` has the mixin and decorators, which record their options on the model class.
 *   `kinds/` validates and converts each type of value.
 * - `describeModel` turns the declarations into a `ModelDescription`, with a `Field` for each
 *   field and a `Relation` for each relation. It is built once, and is the same for every caller.
 * - `resource(Model, ctx)` returns a `Resource`. Each of its methods runs one of `operations/` with
 *   a new `Caller`, which caches the results of the rules (`access/`) and of the scopes.
 *
 * A read starts from a `Table`, which is the model's table within the caller's scope. `filter/` and
 * `query/` add conditions, order and paging, and `records/` turns the rows into JSON records. Model
 * instances are built only if a hook, a field or a rule needs them.
 *
 * A write runs in a transaction. The `Writer` locks the row and makes a `Draft` of it. `plan.ts` checks
 * the rules and the input of that draft and of its nested children, a level at a time. `store.ts`
 * runs `validate`, saves through Lucid so that hooks run, and reads the rows back through the scopes.
 *
 * `typing/` has types only. They check names and data for an app that turns on `AnemoneTypes`.
 *
 * `history/` and `files/` listen to the write reports of `lucid/`, so they see plain Lucid's writes too.
 */
export { onlyDeleted, purge, withDeleted } from '../lucid/index.js'
export { actingAs } from './acting_as.js'
export type { ActionDescription } from './action_description.js'
export {
  allOf,
  anyOf,
  anyone,
  type ResourcefulAccessControlFilter,
  signedIn,
} from './access/filters.js'
export { narrowAccess } from './access/model_access.js'
export { resourcefulAction } from './declarations/action.js'
export { resourcefulAggregate } from './declarations/aggregate.js'
export { resourcefulColumn, resourcefulComputed } from './declarations/column.js'
export type {
  ActionOptions,
  ResourcefulOptions,
  ResourcefulScope,
  ValidationMessages,
} from './declarations/options.js'
export {
  resourcefulBelongsTo,
  resourcefulHasMany,
  resourcefulHasOne,
  resourcefulManyToMany,
} from './declarations/relations.js'
export { withResourceful } from './declarations/with_resourceful.js'
export type { Field as FieldDescription } from './field.js'
export { type FileInput, storeFile } from './files/receive.js'
export type { FileRecord, StoredFile } from './files/stored_file.js'
export type { Upload } from './files/uploads.js'
export {
  ResourcefulArrayType,
  ResourcefulBigintType,
  ResourcefulBinaryType,
  ResourcefulBooleanType,
  ResourcefulDateTimeType,
  ResourcefulDateType,
  ResourcefulDecimalType,
  ResourcefulIntegerType,
  ResourcefulJsonType,
  ResourcefulNativeType,
  ResourcefulNumberType,
  ResourcefulObjectType,
  ResourcefulStringType,
  ResourcefulUnsignedIntegerType,
} from './kinds/data_types.js'
export type { DataType as ResourcefulDataType } from './kinds/kind.js'
export { iLike, JSONColumn } from './lucid_helpers.js'
export {
  describeModel,
  type ModelDescription,
  type Relation as RelationDescription,
} from './model_description.js'
export type { AggregateOptions, Group } from './operations/aggregate.js'
export type { WriteAllResult, WriteOperation } from './operations/bulk.js'
export type { HistoryEntry } from './operations/history.js'
export type { CursorPage, ListOptions, Page } from './operations/list.js'
export type { Permissions } from './operations/permissions.js'
export { versionOf } from './records/origin.js'
export type { IncludeOptions } from './records/selection.js'
export type { ResourceRecord } from './records/types.js'
export { resource, type Resource } from './resource.js'
