import { IncomingMessage } from 'node:http'
import { finished } from 'node:stream/promises'
import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { currentLocale, t } from '../../i18n/index.js'
import { Head } from '../head/head.js'
import type { Refusal } from './errors.js'
import { Field } from './field.js'
import { fieldLabel } from './field_names.js'
import type { FormOrigin } from './form_origin.js'
import { type Refill, setRefill } from './input.js'
import { isNotationField } from './notation.js'

interface RefusedPost extends Refusal {
  origin: FormOrigin
  values: URLSearchParams
}

interface Replay {
  post: RefusedPost
  refill: Refill
  cookies: string[]
}

const POST_ONLY_HEADERS = /^(content-|if-|transfer-encoding$|expect$)/

const REFUSED_POST = Symbol('refused post')
const REPLAY = Symbol('replay')

type ReplayContext = HttpContext & {
  [REFUSED_POST]?: RefusedPost
  request: { request: { [REPLAY]?: Replay } }
}

export function scheduleReplay(ctx: ReplayContext, post: RefusedPost): void {
  ctx[REFUSED_POST] = post
}

/**
 * Answers a refused post with the page that holds its form. It works like a redirect back, but
 * inside the process, so the input stays in memory and need not fit in a session cookie.
 */
export default class ReplayMiddleware {
  async handle(ctx: ReplayContext, next: NextFn): Promise<void> {
    const replay = ctx.request.request[REPLAY]
    if (replay) return this.#servePage(ctx, next, replay)

    await next()
    const post = ctx[REFUSED_POST]
    if (post) await this.#requestPage(ctx, post)
  }

  async #requestPage(ctx: HttpContext, post: RefusedPost): Promise<void> {
    const { id, page } = post.origin
    if (page === undefined) return this.#sendUnsentForm(ctx, post)

    const cookies = [ctx.response.getHeader('set-cookie') ?? []].flat().map(String)
    const request = pageRequest(ctx.request.request, page, cookies)
    const refill = { formId: id, values: post.values, errors: post.errors }
    setRefill(request, refill)
    Object.assign(request, { [REPLAY]: { post, refill, cookies } })

    const server = await ctx.containerResolver.make('server')
    await server.handle(request, ctx.response.response)
    // Wait until the page is sent, or AdonisJS would end the shared response for the post.
    await finished(ctx.response.response).catch(() => {})
  }

  async #servePage(ctx: HttpContext, next: NextFn, replay: Replay): Promise<void> {
    const { response } = ctx
    const { post, refill, cookies } = replay

    if (cookies.length > 0) response.append('set-cookie', cookies)
    await next()

    response.header('Cache-Control', 'no-store')
    if (refill.shown) return void response.status(post.status)

    const location = response.getHeader('location')?.toString()
    if (location && post.values.size === 0) return
    response.removeHeader('location')
    await this.#sendUnsentForm(ctx, { ...post, signIn: post.signIn ?? location })
  }

  /** The page is gone, no longer has the form, or wants a sign-in first. */
  async #sendUnsentForm({ jsx, response }: HttpContext, post: RefusedPost): Promise<void> {
    response.status(post.status).type('html')
    response.send(await jsx.render(UnsentFormPage, { data: post }))
  }
}

/** The GET that the browser would send next, with the cookies that the post has set. */
function pageRequest(post: IncomingMessage, url: string, setCookies: string[]): IncomingMessage {
  const kept = Object.entries(post.headers).filter(([name]) => !POST_ONLY_HEADERS.test(name))
  // Of two cookies with one name, the first is read.
  const cookies = [...setCookies.map((line) => line.split(';')[0]).reverse(), post.headers.cookie]
  const headers = {
    ...Object.fromEntries(kept),
    'cookie': cookies.join('; '),
    'x-anemone-stream': '0',
  }

  const request = new IncomingMessage(post.socket)
  request.push(null)
  return Object.assign(request, { method: 'GET', url, headers, complete: true })
}

/** Shows the submitted text when the form itself cannot be rendered. */
function UnsentFormPage({ errors, signIn, values }: Refusal & { values: URLSearchParams }) {
  const typed = [...values].filter(([key, text]) => text !== '' && !isNotationField(key))

  return (
    <section class="form">
      <Head title={t('views.notSent')} />
      <h1>{t('views.formNotSent')}</h1>
      <div class="form-errors" role="alert">
        {errors.map(({ message }) => (
          <p>{message}</p>
        ))}
      </div>
      {signIn !== undefined && (
        <p>
          {currentLocale().parts('views.thenReload', {
            link: (
              <a href={signIn} target="_blank">
                {t('views.signInLink')}
              </a>
            ),
          })}
        </p>
      )}
      {typed.length > 0 && <p>{t('views.typed')}</p>}
      {typed.map(([key, text], index) => (
        <Field
          id={`typed-${index}`}
          name={key}
          label={fieldLabel(key)}
          type="textarea"
          value={text}
          readonly
        />
      ))}
    </section>
  )
}
