export { userOf } from './access/filters.js'
export { type AccessKind, narrowAccess } from './access/model_access.js'
export { supports, unsupportedError } from './access/read_only.js'
export { fixedAuth } from './acting_as.js'
export { ActionDescription } from './action_description.js'
export { Caller } from './caller.js'
export { resourcefulColumn } from './declarations/column.js'
export { checkOptions, type Docs, docsOf, OPERATIONS } from './declarations/options.js'
export type { RelationKind } from './declarations/relations.js'
export { isResourceful } from './declarations/with_resourceful.js'
export {
  E_FORBIDDEN,
  E_FOREIGN_KEY_VIOLATION,
  E_INVALID_FILTER,
  E_LIMIT_EXCEEDED,
  E_RECORD_NOT_FOUND,
  E_UNAUTHENTICATED,
  E_VALIDATION_ERROR,
} from './errors.js'
export { Field } from './field.js'
export { orphanedFiles } from './files/clean.js'
export { versionOfFile } from './files/file_record.js'
export { type FileInput, maxSizeOf } from './files/receive.js'
export type { FileRecord, StoredFile } from './files/stored_file.js'
export { uploadFor } from './files/uploads.js'
export { conditionsFor, fieldValues } from './filter/conditions.js'
export { equalsFilter, keyFilter, labelFilter, phrase } from './filter/labels.js'
export { filterProblem } from './filter/check.js'
export type { FilterOptions } from './filter/options.js'
export { type FilterNode, parseFilter } from './filter/parser.js'
export { pruneHistory } from './history/entries.js'
export { idOfLink, type Link } from './history/link_recorder.js'
export { actThroughClient } from './history/steps.js'
export { checkDepth, namesIn, quoted } from './input_checks.js'
export { idSchema, linkSchema, nestedSchemas, valuesSchema } from './json_schemas.js'
export { Key, keyText } from './key.js'
export { defineType, KINDS } from './kinds/data_types.js'
export { canonicalJson } from './kinds/json.js'
export { compact, type JsonSchema, type KindName } from './kinds/kind.js'
export { describeModel, ModelDescription, Relation } from './model_description.js'
export type { Group } from './operations/aggregate.js'
export type { WriteOperation } from './operations/bulk.js'
export type { DeletionEffect } from './operations/deletion_effects.js'
export type { HistoryEntry } from './operations/history.js'
export type { CursorPage, ListOptions, Page, QueryOptions } from './operations/list.js'
export type { Permissions } from './operations/permissions.js'
export type { LinkEntry } from './operations/set_related.js'
export type { AggregateOptions } from './operations/aggregate.js'
export { explainWriteError } from './operations/write_errors.js'
export type { VersionOptions } from './operations/writer.js'
export { needsSum, parseStatistic, type Statistic } from './query/statistics.js'
export { type Id, linkValues, parseKey } from './query/keys.js'
export { Table } from './query/tables.js'
export { idOfInstance } from './records/instance_id.js'
export { digestOf, originOf, versionOf } from './records/origin.js'
export type { IncludeOptions, ShapeOptions } from './records/selection.js'
export { TimeZone } from './query/time_zone.js'
export type { PlainRecord, RecordOf } from './records/types.js'
export { describeReachable } from './reachable_models.js'
export { resource, Resource } from './resource.js'
export type { CheckedMember, CheckedName, RowBehind, RowOf } from './typing/names.js'
export type { CheckedSort, CheckedWhere } from './typing/options.js'
export {
  actionTitle,
  choiceTitle,
  nameInError,
  plural,
  pluralize,
  singular,
  titleOf,
} from './titles.js'
export { sharingRules } from './resource.js'
