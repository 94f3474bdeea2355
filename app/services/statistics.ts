import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Ticket, { type Status } from '#models/ticket'

export type TicketCounter = (projectId: number, status: Status) => number

export async function ticketCounter(
  ctx: HttpContext,
  projectIds: number[]
): Promise<TicketCounter> {
  const { groups } = await resource(Ticket, ctx).aggregate({
    where: { projectId: projectIds },
    groupBy: 'projectId,status',
  })
  return (projectId, status) =>
    groups.find((group) => group.projectId === projectId && group.status === status)?.count ?? 0
}
