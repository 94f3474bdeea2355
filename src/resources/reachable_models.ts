import type { LucidModel } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../config/index.js'
import { OnQuery } from '../lucid/index.js'
import { describeAggregate } from './aggregate_description.js'
import { describeModel, type ModelDescription, type Relation } from './model_description.js'

/** Describes a model and all models reachable from it, so invalid declarations throw early. */
export function describeReachable(Model: LucidModel): ModelDescription[] {
  const found = new Set([describeModel(Model)])
  for (const model of found) {
    const { relations, references, aggregated } = model
    for (const field of aggregated.keys()) describeAggregate(model, field)
    for (const relation of relations.values()) checkRelation(relation)
    for (const { target } of [...relations.values(), ...references]) found.add(target)
  }
  return [...found]
}

/** The checks that need the description of the related model. */
function checkRelation(relation: Relation): void {
  const { owner, property, lucid, target, pivot, isNested } = relation
  const fail = (problem: string) => {
    throw new E_INVALID_DECLARATION(`${owner.Model.name}.${property}`, problem)
  }
  OnQuery.check(lucid)
  if (
    !target.hasKey &&
    (lucid.type !== 'hasMany' || isNested || 'onQuery' in relation.declaration)
  ) {
    fail(
      `${target.name} has no key, so only a plain has-many can lead to it. Give it one with isPrimary`
    )
  }
  const naming = relation.entryKey.fields
  if (isNested && naming.some(({ isPublic, writeOnly }) => !isPublic || writeOnly)) {
    fail(`a nested record is named by its key, which ${target.name} hides. Make that key readable`)
  }
  if (pivot?.fields.length && (target.fields.has('pivot') || target.relations.has('pivot'))) {
    fail(`${target.name} has a member named "pivot" already. Change its serializeAs`)
  }
  const link = pivot?.fields.find(({ column }) =>
    [...pivot.ownColumns, ...pivot.targetColumns].includes(column)
  )
  if (link) fail(`the column ${link.column} links the rows. Remove it from pivot`)
}
