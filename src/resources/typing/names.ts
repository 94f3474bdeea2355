import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import type { DateTime } from 'luxon'
import type { Period } from '../../lucid/index.js'
import type { Statistic } from '../query/statistics.js'
import type {
  FieldTypes,
  RelationTypes,
  ResourceRecord,
  SerializedAsString,
  WritableTypes,
} from '../records/types.js'
import type { Check, IsWide, WhileGeneric } from './checking.js'

/** It is `unknown` for a model that is not known until run time. */
export type RowOf<Model extends LucidModel> = LucidModel extends Model
  ? unknown
  : InstanceType<Model>

/** The same from a model, one of its rows, or a whole record. Part of a record does not tell its model. */
export type RowBehind<Subject> = Subject extends LucidModel
  ? RowOf<Subject>
  : Subject extends LucidRow
    ? LucidRow extends Subject
      ? unknown
      : Subject
    : Subject extends ResourceRecord<infer Row>
      ? Row
      : unknown

/** The compiler remembers the result of a conditional type, and works out a bare `keyof` at each use. */
type NameOf<Types> = keyof Types extends infer Name extends keyof Types ? Name & string : never

export type FieldName<Row> = NameOf<FieldTypes<Row>>
export type RelationName<Row> = NameOf<RelationTypes<Row>>
export type WritableName<Row> = NameOf<WritableTypes<Row>>

type MemberName<Row> = FieldName<Row> | RelationName<Row>

type CamelCase<Name> = Name extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest> & string>}`
  : Name

/** A naming strategy is no part of a model's type, so `created_at` may be the name of `createdAt`. */
export type Member<Row, Name> = Name extends MemberName<Row> ? Name : CamelCase<Name>

export type TargetOf<Row, Name> =
  Member<Row, Name> extends infer Relation extends RelationName<Row>
    ? RelationTypes<Row>[Relation] extends { instance: infer Target }
      ? Target
      : unknown
    : unknown

/** A property without a type may be a field or a relation. */
type IsUntyped<Row, Name> =
  Name extends FieldName<Row> ? (unknown extends FieldTypes<Row>[Name] ? true : false) : false

type Trim<Text> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trim<Rest> : Text

/** The names in a list, given as an array or with commas. */
export type NamesIn<List> = List extends readonly (infer Name)[]
  ? Trim<Name>
  : List extends `${infer First},${infer Rest}`
    ? Trim<First> | NamesIn<Rest>
    : Trim<List & string>

type DateName<Row> = {
  [Name in FieldName<Row>]: NonNullable<FieldTypes<Row>[Name]> extends DateTime | Date
    ? Name
    : never
}[FieldName<Row>]

/** What a path may end in, for each use. */
interface Endings<Row> {
  sort: FieldName<Row>
  select: FieldName<Row>
  groupBy: FieldName<Row> | `${DateName<Row>}:${Period}`
  chart: MemberName<Row> | `${DateName<Row>}:${Period}`
  where: MemberName<Row>
  fields: MemberName<Row>
  include: RelationName<Row>
}

type Use = keyof Endings<unknown>

type Scalar = string | number | boolean | SerializedAsString | readonly unknown[]

/** Whether any keys may follow this name, as in `settings.size.kg`. */
type TakesKeys<Row, Name, Of> = [Of, Name] extends ['sort' | 'where', FieldName<Row>]
  ? NonNullable<FieldTypes<Row>[Name & FieldName<Row>]> extends Scalar
    ? false
    : true
  : IsUntyped<Row, Name>

/** The paths that differ from `Text` in its last name at most. `Text` is one of them if it is right. */
export type Path<Row, Text, Of extends Use> = Text extends `${infer Head}.${infer Rest}`
  ? Member<Row, Head> extends RelationName<Row>
    ? [Of, Rest] extends ['fields', 'pivot']
      ? Text
      : `${Head}.${Path<TargetOf<Row, Head>, Rest, Of>}`
    : true extends TakesKeys<Row, Member<Row, Head>, Of>
      ? Text
      : Endings<Row>[Of]
  : | Endings<Row>[Of]
    | (Member<Row, Text> extends Endings<Row>[Of]
        ? Text & string
        : true extends IsUntyped<Row, Text>
          ? Text & string
          : never)

type Item<Row, Text, Of extends Use> = Of extends 'sort'
  ? Text extends `${infer Sign extends '-' | '+'}${infer Rest}`
    ? `${Sign}${Path<Row, Rest, Of>}`
    : Path<Row, Text, Of> | `-${FieldName<Row>}`
  : Of extends 'select'
    ? | 'count'
      | `${Statistic}:${Path<Row, Text extends `${Statistic}:${infer Rest}` ? Rest : '', Of>}`
    : Path<Row, Text, Of>

type IsRight<Row, Text, Of extends Use> =
  Trim<Text> extends '' | Item<Row, Trim<Text>, Of> ? true : false

type CommaList<Row, Text, Of extends Use> = Text extends `${infer First},${infer Rest}`
  ? IsRight<Row, First, Of> extends true
    ? `${First},${CommaList<Row, Rest, Of>}`
    : `${Item<Row, Trim<First>, Of>},${Rest}`
  : Item<Row, Trim<Text>, Of> | (IsRight<Row, Text, Of> extends true ? Text & string : never)

type OneList<Row, Text, Of extends Use> = Text extends string
  ? IsWide<Text> extends true
    ? Text
    : CommaList<Row, Text, Of>
  : never

type Items<Given> = Given extends readonly (infer Name)[] ? Name : ''

/** The type for a list of names such as `sort`, given what was written there. */
export type Names<Row, Given, Of extends Use> =
  | WhileGeneric<Given, string | readonly string[]>
  | OneList<Row, unknown extends Given ? string : Given | '', Of>
  | readonly (
      | OneList<Row, unknown extends Items<Given> ? string : Items<Given> | '', Of>
      | WhileGeneric<Items<Given>, string>
    )[]

/** A prop of a page part that holds one name. */
export type CheckedName<Row, Given, Of extends Use> = Check<
  Row,
  Given,
  string,
  Extract<Names<Row, Given, Of>, string>
>

/**
 * One of the `fields` of a page part.
 * @template Extra The names that the part is given a way to show.
 */
export type CheckedMember<Row, Given, Extra = never> = Check<
  Row,
  Given,
  string,
  | MemberName<Row>
  | NoInfer<Extra>
  | (Given extends unknown
      ? IsWide<Given> extends true
        ? string
        : Member<Row, Given> extends MemberName<Row> | WritableName<Row>
          ? Given
          : never
      : never)
>
