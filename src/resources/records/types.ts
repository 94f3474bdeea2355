import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import type { DateTime } from 'luxon'

/** A record of any model. */
export type PlainRecord = Record<string, unknown>

type Text = DateTime | Date | bigint | Uint8Array
type Json<Value> = Value extends Text ? string : Value
type Relation = { readonly __opaque_type: string; instance: LucidRow }

type Own<Row> = Exclude<keyof Row, keyof LucidRow | '$serializeAs'>

type Properties<Row> = {
  [Key in Own<Row>]: Row[Key] extends (...args: never) => unknown ? never : Key
}[Own<Row>]

/** A decorator cannot change a type, so a model repeats its other names in `$serializeAs`. */
type PublicName<Row, Key> = Row extends { $serializeAs: infer Names }
  ? Key extends keyof Names
    ? Extract<Names[Key], string>
    : Key
  : Key

type Relations<Row> = {
  [Key in Properties<Row>]: NonNullable<Row[Key]> extends Relation ? Key : never
}[Properties<Row>]

type Fields<Row> = Exclude<Properties<Row>, Relations<Row>>

type Related<Value> = Value extends Relation
  ? Value['__opaque_type'] extends 'hasMany' | 'manyToMany'
    ? ResourceRecord<Value['instance']>[]
    : ResourceRecord<Value['instance']> | null
  : never

type Included<Row> = { [Key in Relations<Row> as PublicName<Row, Key>]?: Related<Row[Key]> }

/**
 * A model's row as operations return it: JSON values, and relations where they were included.
 * It goes by property names, except for those in the model's `declare $serializeAs: { … }`, and
 * cannot know which fields a rule or `fields` left out.
 *
 * @example
 * function Card({ ticket }: { ticket: ResourceRecord<Ticket> }) {}
 */
export type ResourceRecord<Row> = {
  [Key in Fields<Row> as PublicName<Row, Key>]: Json<Row[Key]>
} & Included<Row>

/** The record type of a model class. For one that is not known until run time, any record. */
export type RecordOf<Model extends LucidModel> = LucidModel extends Model
  ? PlainRecord
  : ResourceRecord<InstanceType<Model>>

/** What an include of this relation would hold. */
export type IncludedOf<Model extends LucidModel, Name> = LucidModel extends Model
  ? PlainRecord | PlainRecord[] | null
  : Name extends keyof Included<InstanceType<Model>>
    ? Exclude<Included<InstanceType<Model>>[Name], undefined>
    : PlainRecord | PlainRecord[] | null
