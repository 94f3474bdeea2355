import type { IncomingMessage } from 'node:http'
import type { HttpContext } from '@adonisjs/core/http'
import type { KoaContextWithOIDC, Provider } from 'oidc-provider'

const contexts = new WeakMap<IncomingMessage, HttpContext>()

export const httpContextOf = (koa: { req: IncomingMessage }): HttpContext => contexts.get(koa.req)!

/** Lets oidc-provider answer a request. The answer is left, unsent, on `ctx.response`. */
export async function forward(provider: Provider, ctx: HttpContext): Promise<void> {
  contexts.set(ctx.request.request, ctx)
  await provider.callback()(ctx.request.request, ctx.response.response)
}

/** Koa would end the response itself, before middleware such as the session's has finished. */
export async function answerThroughAdonis(
  koa: Pick<KoaContextWithOIDC, 'req' | 'res' | 'status' | 'body' | 'respond'>,
  next: () => Promise<unknown>
): Promise<void> {
  await next()
  koa.respond = false

  const { response } = httpContextOf(koa)
  const cookies = koa.res.getHeader('set-cookie')
  koa.res.removeHeader('set-cookie')
  if (cookies) response.append('set-cookie', cookies)
  response.status(koa.status).send(koa.body)
}
