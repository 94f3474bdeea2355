import type { HttpContext } from '@adonisjs/core/http'
import { resource, type ResourceRecord } from 'adonis-anemone/resources'
import Ticket, { type Status, STATUSES } from '#models/ticket'

export interface BoardColumn {
  status: Status
  total: number
  records: ResourceRecord<Ticket>[]
}

/** The newest 100 tickets of each status. */
export async function boardColumns(ctx: HttpContext, projectId: number): Promise<BoardColumn[]> {
  const newest = (status: Status | readonly Status[]) =>
    resource(Ticket, ctx).list({
      where: { projectId, status },
      include: 'labels,assignee',
      sort: '-id',
      perPage: 100,
    })

  // Every viewer asks again on every change, so a board that fits on one page takes one list.
  const all = await newest(STATUSES)
  if (all.total > all.records.length) {
    return Promise.all(STATUSES.map(async (status) => ({ status, ...(await newest(status)) })))
  }

  return STATUSES.map((status) => {
    const records = all.records.filter((ticket) => ticket.status === status)
    return { status, records, total: records.length }
  })
}
