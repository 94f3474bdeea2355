import type { HttpContext } from '@adonisjs/core/http'
import { type Group, resource } from 'adonis-anemone/resources'
import Ticket, { type Status, STATUS_NAMES, STATUSES } from '#models/ticket'
import type { Bar } from '#views/components/bar_chart'

export type TicketCounter = (projectId: number, status: Status) => number

const pointsOf = (group?: Group) => Number(group?.sum?.points ?? 0)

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

export async function pointsByStatus(ctx: HttpContext, projectId: number): Promise<Bar[]> {
  const { groups } = await resource(Ticket, ctx).aggregate({
    where: { projectId },
    groupBy: 'status',
    select: 'sum:points',
  })
  return STATUSES.map((status) => ({
    label: STATUS_NAMES[status],
    value: pointsOf(groups.find((group) => group.status === status)),
  }))
}

export async function openPointsByAssignee(ctx: HttpContext, projectId: number): Promise<Bar[]> {
  const { groups } = await resource(Ticket, ctx).aggregate({
    where: { projectId, status: ['open', 'doing'] },
    groupBy: 'assignee.name,assigneeId',
    select: 'sum:points',
  })
  return groups
    .map((group) => ({ label: String(group['assignee.name'] ?? 'Nobody'), value: pointsOf(group) }))
    .toSorted((a, b) => b.value - a.value)
}
