import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Project from '#models/project'
import { boardColumns } from '#services/board'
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
    const columns = await boardColumns(ctx, project.id)
    // Those who may change a project are those who may change its tickets.
    const may = await resource(Project, ctx).permissions(project.id)
    return ctx.jsx.render(BoardPage, { data: { project, columns, mayMove: may.update } })
  }

  async report(ctx: HttpContext) {
    const project = await resource(Project, ctx).read(ctx.params.id)
    return ctx.jsx.stream(ReportPage, { data: { project } })
  }
}
