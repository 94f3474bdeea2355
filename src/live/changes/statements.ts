import app from '@adonisjs/core/services/app'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { settings } from '../../config/index.js'
import {
  bareName,
  bootedModels,
  type Rows,
  type StatementListener,
  type StatementWrite,
} from '../../lucid/index.js'
import { isResourceful } from '../../resources/internal.js'
import { bus } from '../bus/bus.js'
import { currentRecording, isBookkeeping } from '../reads/recording.js'
import { digestValues, spellAll } from '../reads/spelling.js'
import { announce, writeAnnouncer } from './announce.js'
import { type Change, MAX_VALUES, storedTable, type Values } from './change.js'
import { valuesOfWhere } from './values.js'

const MAX_CAUSE_LENGTH = 200

/** Records each statement's reads for `<Live />`, and announces its writes. */
export const statementAnnouncer: StatementListener = {
  onRead: (read) => currentRecording()?.add(read),

  async onWrite() {
    // Digests need the app's key, which a provider that writes while it boots does not have yet.
    if (!app.isBooted) return () => {}
    await bus().join()
    return (write) => {
      for (const rows of write.rows) announceRows(rows, write.sql, write.transaction?.client)
      announceToModels(write)
      announceToViews(write)
    }
  },
}

/** The change that reaches each `<Live />` whose request read some of these rows. */
export function storedChange({ table, values }: Rows, cause: string): Change {
  const digests: Values = {}
  for (const [column, stored] of Object.entries(values)) {
    const spelled = spellAll(stored)
    const distinct = spelled && new Set(spelled)
    if (distinct && distinct.size <= MAX_VALUES) digests[column] = digestValues(column, distinct)
  }

  const change: Change = { table: storedTable(table), values: digests }
  if (settings().live.debug) change.cause = cause.slice(0, MAX_CAUSE_LENGTH)
  return change
}

export function announceRows(rows: Rows, cause: string, client?: QueryClientContract): void {
  if (!isBookkeeping()) announce(storedChange(rows, cause), client)
}

/**
 * Tells `<Live of>` and the feeds of a write that went round the resourceful models. One that a `GET`
 * makes is left out, so that counting a view of such a page does not refresh it.
 */
function announceToModels({ rows, reported, transaction }: StatementWrite): void {
  if (reported && writeAnnouncer.covers(reported)) return
  if (isBookkeeping() || currentRecording()?.isSafeMethod) return

  for (const [index, written] of rows.entries()) {
    const cascade = (index > 0 && written.op === 'delete') || undefined
    for (const change of modelChanges(written))
      announce({ ...change, cascade }, transaction?.client)
  }
}

/**
 * `<Live />` watches the tables under a view itself, if it can tell them. `<Live of>` and the feeds of a
 * read-only model know only the view.
 */
function announceToViews({ views, sql, transaction }: StatementWrite): void {
  for (const { name, isOpaque } of views) {
    if (isOpaque) announceRows({ table: name, values: {} }, sql, transaction?.client)
  }
  if (views.length === 0 || isBookkeeping() || currentRecording()?.isSafeMethod) return

  const names = new Set(views.map(({ name }) => name))
  for (const Model of bootedModels()) {
    const isReadOnly = isResourceful(Model) && Model.$resourceful.options.readOnly
    if (isReadOnly && names.has(bareName(Model.table)))
      announce({ table: Model.table, values: {} }, transaction?.client)
  }
}

/** The same rows in the terms of each model that has their table. */
export function modelChanges({ table, values }: Rows): Change[] {
  const models = [...bootedModels()].filter(
    (Model) => Model.table && bareName(Model.table) === table
  )
  if (models.length === 0) return [{ table, values: {} }]

  // Models of one table may declare different columns, or disagree on which are keys.
  return [...Map.groupBy(models, (Model) => Model.table)].map(([name, sharing]) => {
    const merged: Values = Object.create(null)
    for (const Model of sharing) {
      const own = Object.entries(valuesOfWhere(Model, byProperty(Model, values)))
      for (const [column, known] of own) merged[column] = [...(merged[column] ?? []), ...known]
    }
    return { table: name, values: merged }
  })
}

function byProperty(Model: LucidModel, values: Rows['values']): Rows['values'] {
  const entries = [...Model.$columnsDefinitions].flatMap(([property, { columnName }]) => {
    const column = columnName.toLowerCase()
    return Object.hasOwn(values, column) ? [[property, values[column]]] : []
  })
  return Object.fromEntries(entries)
}
