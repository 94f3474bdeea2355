import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { Change } from '../changes/change.js'
import { comparable, valuesOfWhere, type Where } from '../changes/values.js'
import { sign } from '../signing.js'

/**
 * A channel's name is its topic and then its conditions, each a column and a value, all joined by
 * dots. Every part is a digest, so a name tells a visitor nothing.
 */
export interface Subject {
  topic: string
  conditions: [column: string, value: string][]
}

/** A change or a push, in the digests that names are made of. */
export interface Occurrence {
  topic: string
  values: Map<string, Set<string>>
}

const tableTopic = (table: string) => sign(8, 'table', table)
const columnDigest = (column: string) => sign(5, 'column', column)
const valueDigest = (column: string, value: string) => sign(8, 'value', column, comparable(value))

export function pushChannel(name: string): string {
  return sign(16, 'channel', name)
}

/** The channels on which changes to these rows are signalled: one for each mix of listed values. */
export function rowChannels(Model: LucidModel, where: Where = {}): string[] {
  let names = [tableTopic(Model.table)]

  for (const [column, values] of Object.entries(valuesOfWhere(Model, where))) {
    const conditions = values.map(
      (value) => `${columnDigest(column)}.${valueDigest(column, value)}`
    )
    names = names.flatMap((name) => conditions.map((condition) => `${name}.${condition}`))
  }
  return names
}

export function parseChannel(name: string): Subject {
  const [topic, ...parts] = name.split('.')
  const conditions: Subject['conditions'] = []
  while (parts.length > 0) conditions.push([parts.shift()!, parts.shift()!])
  return { topic, conditions }
}

export function occurrenceOf({ table, values }: Change): Occurrence {
  const columns = Object.entries(values).map(([column, known]) => {
    return [
      columnDigest(column),
      new Set(known.map((value) => valueDigest(column, value))),
    ] as const
  })
  return { topic: tableTopic(table), values: new Map(columns) }
}

/** A column whose values are unknown meets any condition. */
export function concerns({ topic, values }: Occurrence, subject: Subject): boolean {
  return (
    topic === subject.topic &&
    subject.conditions.every(([column, value]) => values.get(column)?.has(value) ?? true)
  )
}
