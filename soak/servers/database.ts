/** A database that instances use, and that the checker reads without them. */
export interface Database {
  env: { DB_CONNECTION: string; DATABASE_URL: string }
  select<Row>(sql: string): Promise<Row[]>
}

/** After an unclean stop, the next start recovers from the log, as it does after a crash. */
export type StopMode = 'clean' | 'unclean'

/** A database with a process of its own, which this run started. */
export interface DatabaseServer extends Database {
  name: string
  start(): Promise<void>
  stop(mode: StopMode): Promise<void>
  /** Suspends the server while `work` runs. Its connections stay open. */
  suspended(work: () => Promise<void>): Promise<void>
}

export interface TicketRow {
  id: number
  projectId: number
  title: string
  body: string | null
  status: string
  attachment: { name: string; key: string } | null
  isDeleted: boolean
  steps: string[]
  comments: string[]
}

export interface HistoryRow {
  ticketId: number
  op: string
  changes: Record<string, { from: unknown; to: unknown }>
}

type Columns = Record<string, string>

/** Every ticket, also those in the bin, with its checklist and comments. */
export async function readTickets(database: Database): Promise<TicketRow[]> {
  const [tickets, steps, comments] = await Promise.all([
    database.select<Columns>('select * from tickets order by id'),
    readChildren(database, 'checklist_items', 'step'),
    readChildren(database, 'comments', 'body'),
  ])

  return tickets.map((row) => ({
    id: Number(row.id),
    projectId: Number(row.project_id),
    title: row.title,
    body: row.body,
    status: row.status,
    attachment: JSON.parse(row.attachment),
    isDeleted: row.deleted_at !== null,
    steps: steps(row.id),
    comments: comments(row.id),
  }))
}

async function readChildren(database: Database, table: string, column: string) {
  const rows = await database.select<Columns>(`select * from ${table} order by id`)
  const byTicket = Map.groupBy(rows, (row) => row.ticket_id)
  return (ticketId: string) => byTicket.get(ticketId)?.map((row) => row[column]) ?? []
}

/** The tickets' history, oldest first. */
export async function readHistory(database: Database): Promise<HistoryRow[]> {
  const rows = await database.select<Columns>(
    "select * from anemone_history where table_name = 'tickets' order by id"
  )
  return rows.map((row) => ({
    ticketId: Number(row.record_key),
    op: row.op,
    changes: JSON.parse(row.changes),
  }))
}
