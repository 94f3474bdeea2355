import type { HttpContext } from '@adonisjs/core/http'
import User from '#models/user'
import { verifyCredentials } from '#services/sign_in'
import { credentialsSchema } from '#validators/credentials'

export default class TokensController {
  async store(ctx: HttpContext) {
    const credentials = await credentialsSchema.validateAsync(ctx.request.body())
    const token = await User.accessTokens.create(await verifyCredentials(ctx, credentials))

    ctx.response.header('Cache-Control', 'no-store')
    return ctx.response.created({ token: token.value!.release() })
  }
}
