import type { HistoryRow, TicketRow } from '../servers/database.js'

const FIELDS = ['projectId', 'title', 'body', 'status', 'attachment'] as const

/** A file's entry has its name, and not its key. */
const comparable = (value: unknown): unknown => Object(value).name ?? value ?? null

/** Replays each ticket's entries, and describes those that do not lead to its row. */
export function auditHistory(tickets: TicketRow[], history: HistoryRow[]): string[] {
  const rows = new Map(tickets.map((row) => [row.id, row]))
  const entries = Map.groupBy(history, ({ ticketId }) => ticketId)

  return [...new Set([...rows.keys(), ...entries.keys()])].flatMap((id) => {
    const problem = disagreement(rows.get(id), entries.get(id) ?? [])
    return problem ? [`Ticket ${id}: ${problem}`] : []
  })
}

function disagreement(row: TicketRow | undefined, entries: HistoryRow[]): string | undefined {
  const ops = entries.map(({ op }) => op)
  if (ops.lastIndexOf('create') !== 0) return `its entries are [${ops}]`
  if (!row) return ops.at(-1) === 'purge' ? undefined : 'it has entries and no row'

  const moves = ops.filter((op) => ['delete', 'restore', 'purge'].includes(op))
  const alternates = moves.every((op, index) => op === (index % 2 ? 'restore' : 'delete'))
  if (!alternates || moves.length % 2 !== Number(row.isDeleted))
    return `it is ${row.isDeleted ? 'in' : 'not in'} the bin after [${moves}]`

  for (const field of FIELDS) {
    let value: unknown = null
    for (const { from, to } of entries.flatMap(({ changes }) => changes[field] ?? [])) {
      if (comparable(from) !== value) return `${field} skips from ${value} to ${comparable(from)}`
      value = comparable(to)
    }
    if (value !== comparable(row[field])) return `${field} ends as ${value}, unlike the row`
  }
}
