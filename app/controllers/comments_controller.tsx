import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Comment from '#models/comment'
import Ticket from '#models/ticket'
import { CommentItem } from '#views/components/comments'

export default class CommentsController {
  async store(ctx: HttpContext) {
    const ticket = await resource(Ticket, ctx).read(ctx.params.id)
    const comments = resource(Comment, ctx)
    const { id } = await comments.create({ ticketId: ticket.id, body: ctx.form.input().body })
    const comment = await comments.read(id, { include: 'author' })

    return ctx.form.append('comments', <CommentItem comment={comment} />).orRedirect()
  }
}
