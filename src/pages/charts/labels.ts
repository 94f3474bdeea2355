import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import {
  E_FORBIDDEN,
  E_RECORD_NOT_FOUND,
  type PlainRecord,
  type Relation,
  singular,
} from '../../resources/internal.js'
import { labelFields, labelOf, permissionsOn, recordsOf } from '../records/record.js'
import { capitalize, truncate, valueText } from '../records/text.js'
import { type Axis, type Entry, OTHER } from './dataset.js'
import { linkedField } from './figure.js'
import { COLOURS } from './options.js'
import { periodText } from './text.js'

const MAX_LABEL_LENGTH = 120

export interface Label {
  text: string
  /** Chooses its colour. */
  tone: string
}

type Reference = string | number

export async function labelsOf(ctx: HttpContext, axis: Axis): Promise<Label[]> {
  const { entries, field, period, relation } = axis
  const references = entries.flatMap(({ key }) => (key === OTHER || key === null ? [] : [key]))
  const related = relation && (await relatedLabels(ctx, relation, references as Reference[]))

  function textOf({ key }: Entry): string {
    if (key === OTHER) return t('charts.other')
    if (key === null) return t('charts.none')
    if (period) return periodText(String(key), period)
    if (!related)
      return truncate(valueText(field, key).trim(), MAX_LABEL_LENGTH) || t('charts.blank')

    const name = capitalize(singular(relation.target))
    return related.get(String(key)) ?? t('values.numbered', { name, key })
  }

  // A choice keeps its colour, whichever of the others have rows.
  const choices = field.kind === 'boolean' ? ['true', 'false'] : (field.type.enum ?? [])
  const isFixed =
    choices.length <= COLOURS && references.every((key) => choices.includes(String(key)))
  function toneOf({ key }: Entry, index: number): string {
    if (key === OTHER) return 'other'
    if (key === null) return 'none'
    return String(isFixed ? choices.indexOf(String(key)) : index)
  }

  return entries.map((entry, index) => ({ text: textOf(entry), tone: toneOf(entry, index) }))
}

/** The labels of those related records that the viewer can see, by the value that refers to each. */
async function relatedLabels(
  ctx: HttpContext,
  relation: Relation,
  references: Reference[]
): Promise<Map<string, string>> {
  const { owner, target, name } = relation
  const { relations } = await permissionsOn(ctx, owner)
  const { list, read, queryable } = await permissionsOn(ctx, target)
  const link = linkedField(relation)
  if (!link || references.length === 0 || !relations.includes(name)) return new Map()

  const records = recordsOf(ctx, target)
  const fields = [...new Set([link.name, ...(await labelFields(ctx, target))])]
  const found: PlainRecord[] = []
  if (list && queryable.includes(link.name)) {
    for await (const page of records.walk({ fields, where: { [link.name]: references } }))
      found.push(...page)
  } else if (read && target.primaryKey.consistsOf([link.column]) && queryable.includes(link.name)) {
    for (const key of references) {
      try {
        found.push(await records.read(key, { fields }))
      } catch (error) {
        if (!(error instanceof E_RECORD_NOT_FOUND || error instanceof E_FORBIDDEN)) throw error
      }
    }
  }

  // Two bars of one name could not be told apart.
  const byLabel = Map.groupBy(found, labelOf)
  return new Map(
    found.map((record) => {
      const [key, label] = [String(record[link.name]), labelOf(record)]
      return [key, byLabel.get(label)!.length > 1 ? `${label} (#${key})` : label]
    })
  )
}
