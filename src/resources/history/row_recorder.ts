import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { hasBin, type WriteListener } from '../../lucid/index.js'
import { isResourceful } from '../declarations/with_resourceful.js'
import { describeModel, type ModelDescription } from '../model_description.js'
import { followRows, type RowVersions } from '../row_versions.js'
import { changesBetween } from './changes.js'
import { RecordHistory } from './entries.js'

export const hasHistory = (Model: unknown): boolean =>
  isResourceful(Model) && Boolean(Model.$resourceful.options.history)

/** Makes an entry for each row that a write through a model with `history` changes. */
export const rowRecorder: WriteListener = {
  needsTransaction: true,
  covers: ({ Model }) => hasHistory(Model),

  async onWrite(write) {
    const model = describeModel(write.Model!)
    const outcome = await followRows(model, write)
    return async (count) => {
      if (count === 0) return
      for (const versions of await outcome()) await record(write.client, model, versions)
    }
  },
}

async function record(
  client: QueryClientContract,
  model: ModelDescription,
  { before, after }: RowVersions
): Promise<void> {
  const id = model.primaryKey.idFrom(({ property }) => (after ?? before)![property])
  const history = new RecordHistory(client, model, id)
  if (!after) {
    const erases = hasBin(model.Model)
    await history.add(erases ? 'purge' : 'delete', erases ? {} : changesBetween(model, before))
    return history.close({ erases })
  }

  const changes = changesBetween(model, before, after)
  if (!before) return history.add('create', changes)

  const { softDelete } = model.options
  if (softDelete && !before[softDelete] !== !after[softDelete])
    return history.add(after[softDelete] ? 'delete' : 'restore', changes)
  if (Object.keys(changes).length > 0) await history.add('update', changes)
}
