import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { faultOf } from '../../resources/sql/driver_errors.js'
import { bus } from '../bus/bus.js'

/** Runs a write, and then `report` unless the write is known to have failed. */
export async function writing<Result>(
  client: QueryClientContract,
  write: () => Promise<Result>,
  report: () => void
): Promise<Result> {
  // The other processes must know of this one first, to notice if it dies before it reports.
  await bus.join()

  const result = await write().catch((error) => {
    if (!client.isTransaction && faultOf(error) === 'unavailable') report()
    throw error
  })
  report()
  return result
}
