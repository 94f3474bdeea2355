import type { LucidRow } from '@adonisjs/lucid/types/model'
import { primaryKeyOf } from '../../lucid/index.js'
import type { ResourcefulModel } from '../declarations/with_resourceful.js'
import { KINDS } from '../kinds/data_types.js'

/** The id of a model instance, as JSON. It is `undefined` until the instance has its whole key. */
export function idOfInstance(instance: LucidRow): unknown {
  const Model = instance.constructor as ResourcefulModel
  const { properties, times } = primaryKeyOf(Model)
  const id: unknown = instance.$primaryKeyValue
  if (times.length === 0 || id === undefined) return id

  const parts = [id].flat().map((part, index) => {
    const type = Model.$resourceful?.fields.get(properties[index])?.type
    return type ? KINDS[type.kind].toJson(part, type) : part
  })
  return Array.isArray(id) ? parts : parts[0]
}
