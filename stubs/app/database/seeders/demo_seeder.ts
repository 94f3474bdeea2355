import app from '@adonisjs/core/services/app'
import { BaseSeeder } from '@adonisjs/lucid/seeders'
import Note from '#models/note'
import User from '#models/user'

export default class DemoSeeder extends BaseSeeder {
  async run() {
    if (app.inProduction) {
      throw new Error('The demo account has a published password, so production refuses it.')
    }
    if (await User.first()) return

    await User.create({
      name: 'Demo Admin',
      email: 'admin@example.com',
      password: 'anemone-demo',
      role: 'admin',
    })
    await Note.create({ text: 'Open this page in two windows, and add a note in one of them.' })
  }
}
