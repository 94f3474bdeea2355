import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { distance } from 'fastest-levenshtein'
import { t } from '../../i18n/index.js'
import {
  type Field,
  type ModelDescription,
  type Permissions,
  type Relation,
  resource,
  type Resource,
  titleOf,
} from '../../resources/internal.js'
import { Names } from './names.js'
import { fold } from './values/calendar.js'

/** A field of a foreign key, and the related model's field whose value it holds. */
export interface Link {
  own: Field
  related: Field
}

/**
 * A belongs-to's foreign key. Of several columns, the last that the related model declares is the
 * `link`, which tells records apart `within` the others: an order's number, within its shop.
 */
export interface ForeignKey {
  relation: Relation
  link: Link
  within: Link[]
}

/** It has only the public fields, and is absent if the `link` is not among them. */
export function foreignKeyOf(relation: Relation): ForeignKey | undefined {
  const { target, targetColumns, foreignKeys } = relation
  const links = target.allFields
    .filter(({ column }) => targetColumns.includes(column))
    .map((related) => {
      const own = foreignKeys.find(({ column }) => column === relation.ownColumnFor(related.column))
      return own && related.isPublic ? { own, related } : undefined
    })
  const link = links.pop()
  return link && { relation, link, within: links.flatMap((one) => one ?? []) }
}

/** How a cell names the record that a belongs-to leads to. */
export interface Reference extends ForeignKey {
  /** The related model's operations, and the fields that the caller may filter it by. */
  records: Resource
  queryable: string[]
  /** The related model's fields whose values, joined by spaces, are the cell. */
  by: Field[]
}

/** What a column can fill: a field, or a foreign key by way of something that the related record has. */
export interface Target {
  /** Such as `dueOn`, `customer` or `customer.email`. */
  name: string
  title: string
  field: Field
  reference?: Reference
}

/** An import passes over the other columns, which an export has too. */
export const isWritten = ({ readOnly, kind }: Field): boolean => !readOnly && kind !== 'file'

/** The targets that one caller may know of. */
export class Targets {
  #names: Names<Target>[]

  private constructor(
    readonly model: ModelDescription,
    readonly all: Target[]
  ) {
    this.#names = [
      new Names(this.fields, ({ name }) => name),
      new Names(all, ({ name }) => name),
      new Names(all, ({ title }) => title),
    ]
  }

  static async of(
    ctx: HttpContext,
    model: ModelDescription,
    permissions: Permissions
  ): Promise<Targets> {
    const { readable, creatable, updatable, list, read } = permissions
    const known = new Set([...model.primaryKey.names, ...readable, ...creatable, ...updatable])
    const all: Target[] = []

    // One who may only write follows no relation, but chooses related records as in a form.
    const followed = [...model.relations.values()]
      .filter(({ name }) => permissions.relations.includes(name) || !(list || read))
      .flatMap((relation) => foreignKeyOf(relation) ?? [])
      .filter(({ within }) => within.every(({ own }) => known.has(own.name)))
      .sort((one, other) => one.within.length - other.within.length)

    for (const field of model.fields.values()) {
      if (!known.has(field.name)) continue
      const references = []
      for (const key of followed.filter(({ link }) => link.own === field))
        references.push(...(await referencesThrough(ctx, key)))

      // The relation's own title always stands for labels, even for a caller who cannot use them.
      const relation = model.relations.values().find(({ foreignKey }) => foreignKey === field)
      const first = references[0]?.reference
      const keyTitle = first ? titleThrough(first.relation, first.link.related) : field.name
      const title = relation ? keyTitle : titleOf(field)
      all.push(...references, { name: field.name, title, field })
    }
    return new Targets(model, all)
  }

  /** The targets that take a field's own values. */
  get fields(): Target[] {
    return this.all.filter(({ reference }) => !reference)
  }

  /** The target that a header names: by a field's name, or else a relation's, or else a title. */
  named(header: string): Target | undefined {
    return this.#names.map((names) => names.one(header)).find(Boolean)
  }

  /** The one target that a header resembles, for a person to confirm. A key is never guessed. */
  guess(header: string, taken: ReadonlySet<Field>): Target | undefined {
    const words = wordsIn(header)
    const open = this.all.filter(
      ({ field }) => isWritten(field) && !this.model.primaryKey.has(field) && !taken.has(field)
    )
    const scores = open.map(({ name, title }) => {
      const score = Math.max(...[name, title].map((one) => likeness(words, wordsIn(one))))
      // "Customer name" is the label. "Name" alone says nothing of a customer.
      return name.includes('.') && score < SAME ? 0 : score
    })
    const best = Math.max(...scores)
    const found = open.filter((_, index) => best > 0 && scores[index] === best)
    return new Set(found.map(({ field }) => field)).size === 1 ? found[0] : undefined
  }
}

/** The label first, and then each other field that could tell the related records apart. */
async function referencesThrough(ctx: HttpContext, key: ForeignKey): Promise<Target[]> {
  const { relation, link, within } = key
  const { target, targetColumns, name } = relation
  const records = resource<LucidModel>(target.Model, ctx)
  const { list, readable, queryable } = await records.permissions()
  const isReadable = (field: Field) => readable.includes(field.name)
  const linked = [...within, link].map(({ related }) => related).filter(isReadable)
  if (!list || linked.length < targetColumns.length) return []

  const through = (by: Field[]) => ({
    field: link.own,
    reference: { ...key, records, queryable, by },
  })
  const labels = target.labels.filter(isReadable)
  const others = target.storedFields.filter(
    (field) => isReadable(field) && !linked.includes(field) && canIdentify(field)
  )
  return [
    ...(labels.length > 0 ? [{ name, title: titleThrough(relation), ...through(labels) }] : []),
    ...others.map((field) => ({
      name: `${name}.${field.name}`,
      title: titleThrough(relation, field),
      ...through([field]),
    })),
  ]
}

/** "Customer", or with one of the related model's fields "Customer: Email". */
function titleThrough(relation: Relation, field?: Field): string {
  const label = titleOf(relation.foreignKey?.docs.title ? relation.foreignKey : relation)
  return field ? t('values.labelled', { label, text: titleOf(field) }) : label
}

/** Whether its values can be names or codes. */
export const canIdentify = ({ kind, type }: Field): boolean =>
  kind === 'integer' || kind === 'bigint' || (kind === 'string' && !type.enum)

const SAME = 100

/** The words of a name, without a remark in brackets such as a unit. */
function wordsIn(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .replace(/[([].*/s, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
  return fold(spaced.replace(/\be-mail/i, 'email')).match(/[\p{L}\p{N}]+/gu) ?? []
}

/** From 0 to `SAME`. A slip of one letter counts for more than sharing all words of the shorter. */
function likeness(header: string[], name: string[]): number {
  const [one, other] = [header.join(''), name.join('')]
  if (one === '' || other === '') return 0
  if (one === other) return SAME
  if (other.length >= 5 && distance(one, other) === 1) return SAME - 1

  const [fewer, more] = header.length < name.length ? [header, name] : [name, header]
  const isContained = more.length <= fewer.length + 2 && fewer.every((word) => more.includes(word))
  return isContained ? fewer.length : 0
}
