import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Ticket from '#models/ticket'
import TicketPage from '#views/pages/ticket'

export default class TicketsController {
  async show(ctx: HttpContext) {
    const tickets = resource(Ticket, ctx)
    const ticket = await tickets.read(ctx.params.id, {
      include: 'project,assignee,labels,comments.author',
    })
    const may = await tickets.permissions(ticket.id)
    return ctx.jsx.render(TicketPage, { data: { ticket, mayEdit: may.update } })
  }
}
