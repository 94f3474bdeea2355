export { allOf, anyOf, anyone, signedIn } from './access/filters.js'
export type { ResourcefulAccessControlFilter } from './access/filters.js'
export { narrowAccess } from './access/narrowing.js'
export { resourcefulColumn, resourcefulComputed } from './declarations/column.js'
export {
  ResourcefulArrayType,
  ResourcefulBigintType,
  ResourcefulBinaryType,
  ResourcefulBooleanType,
  ResourcefulDateTimeType,
  ResourcefulDateType,
  ResourcefulDecimalType,
  ResourcefulIntegerType,
  ResourcefulNumberType,
  ResourcefulObjectType,
  ResourcefulStringType,
  ResourcefulUnsignedIntegerType,
} from './declarations/data_types.js'
export type { DataType as ResourcefulDataType } from './declarations/data_types.js'
export type { ResourcefulOptions, ResourcefulScope } from './declarations/options.js'
export {
  resourcefulBelongsTo,
  resourcefulHasMany,
  resourcefulHasOne,
  resourcefulManyToMany,
} from './declarations/relations.js'
export { withResourceful } from './declarations/with_resourceful.js'
export type { Field as FieldDescription } from './description/field.js'
export { describeModel } from './description/model.js'
export type { ModelDescription } from './description/model.js'
export type { Relation as RelationDescription } from './description/relation.js'
export { iLike } from './lucid/i_like.js'
export { JSONColumn } from './lucid/json_column.js'
export type { AggregateOptions, Group } from './operations/aggregate.js'
export type { WriteAllResult, WriteOperation } from './operations/bulk.js'
export type { CursorPage, ListOptions, Page } from './operations/list.js'
export type { Permissions } from './operations/permissions.js'
export { versionOf } from './records/origin.js'
export type { ResourceRecord } from './records/types.js'
export { resource } from './resource.js'
export type { Resource } from './resource.js'
