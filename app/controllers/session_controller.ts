import type { HttpContext } from '@adonisjs/core/http'
import { verifyCredentials } from '#services/sign_in'
import { credentialsSchema } from '#validators/credentials'
import SignInPage from '#views/pages/sign_in'

export default class SessionController {
  create({ jsx }: HttpContext) {
    return jsx.render(SignInPage)
  }

  async store(ctx: HttpContext) {
    const user = await verifyCredentials(ctx, await ctx.form.validate(credentialsSchema))
    await ctx.auth.use('web').login(user)
    return ctx.response.redirect().toIntended('/')
  }

  async destroy({ auth, response }: HttpContext) {
    await auth.use('web').logout()
    return response.redirect().toRoute('home')
  }
}
