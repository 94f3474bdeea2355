import type { HttpContext } from '@adonisjs/core/http'
import { resource } from 'adonis-anemone/resources'
import Note from '#models/note'
import NotesPage from '#views/pages/notes'

export default class NotesController {
  async index(ctx: HttpContext) {
    const notes = await resource(Note, ctx).list({ sort: '-id', page: ctx.request.input('page') })
    return ctx.jsx.render(NotesPage, { data: { notes } })
  }

  async store(ctx: HttpContext) {
    await resource(Note, ctx).create(ctx.form.input())
    return ctx.response.redirect().toRoute('home')
  }
}
