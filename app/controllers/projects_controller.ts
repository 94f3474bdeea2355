import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Project from '#models/project'
import Ticket, { STATUSES } from '#models/ticket'
import { ticketCounter } from '#services/statistics'
import BoardPage from '#views/pages/board'
import ProjectsPage from '#views/pages/projects'
import ReportPage from '#views/pages/report'

export default class ProjectsController {
  async index(ctx: HttpContext) {
    const page = ctx.request.input('page')
    const projects = await resource(Project, ctx).list({ sort: 'name', page })
    const countTickets = await ticketCounter(
      ctx,
      projects.records.map(({ id }) => id)
    )
    return ctx.jsx.render(ProjectsPage, { data: { projects, countTickets } })
  }

  async show(ctx: HttpContext) {
    const project = await resource(Project, ctx).read(ctx.params.id)
    const columns = await Promise.all(
      STATUSES.map(async (status) => {
        const tickets = await resource(Ticket, ctx).list({
          where: { projectId: project.id, status },
          include: 'labels,assignee',
          sort: '-id',
          perPage: 100,
        })
        return { status, tickets }
      })
    )
    const [anyTicket] = columns.flatMap(({ tickets }) => tickets.records)
    const may = await resource(Ticket, ctx).permissions(anyTicket?.id)
    return ctx.jsx.render(BoardPage, { data: { project, columns, mayMove: may.update } })
  }

  async report(ctx: HttpContext) {
    const project = await resource(Project, ctx).read(ctx.params.id)
    return ctx.jsx.stream(ReportPage, { data: { project } })
  }
}
