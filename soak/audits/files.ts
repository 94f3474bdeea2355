import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { TicketRow } from '../servers/database.js'

/** A file's bytes follow from its name. They are enough to arrive in several chunks. */
export const contentOf = (name: string): string => `${name}\n`.repeat(10_000)

/** Describes each row whose file is missing from the folder, or has other bytes than were sent. */
export function auditFiles(tickets: TicketRow[], folder: string): string[] {
  return tickets.flatMap(({ id, attachment }) => {
    if (!attachment) return []
    const path = join(folder, attachment.key)
    if (!existsSync(path)) return [`Ticket ${id}: ${attachment.name} is missing`]
    const isWhole = readFileSync(path, 'utf8') === contentOf(attachment.name)
    return isWhole ? [] : [`Ticket ${id}: ${attachment.name} is damaged`]
  })
}
