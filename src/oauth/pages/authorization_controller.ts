import type { HttpContext } from '@adonisjs/core/http'
import type { Interaction } from 'oidc-provider'
import { oauthSettings } from '../config.js'
import { redirectHost } from '../connected_apps.js'
import { describeScopes } from '../scopes.js'
import { forward } from '../server/bridge.js'
import { requestedScopes } from '../server/grants.js'
import {
  finishInteraction,
  needsSignIn,
  pendingInteraction,
  takesAnySignIn,
} from '../server/interactions.js'
import { oidcProvider } from '../server/provider.js'
import { beginSignIn, currentSignIn, signedInFor } from '../server/sign_in.js'
import { findClient } from '../storage/clients.js'
import { ConsentPage, type ConsentProps } from './consent_page.js'
import { forbidFraming } from './framing.js'
import { type Problem, ProblemPage } from './problem_page.js'
import { SignInAgainPage } from './sign_in_again_page.js'

const EXPIRED: Problem = {
  error: 'invalid_request',
  error_description: 'this request has expired, or was made for another account',
}

/**
 * Makes Turbo load the URL in full. After a soft visit the consent page would be under the framing
 * policy of the page before it, and the page that posts a code to a client would not run.
 */
const LEAVE_TURBO = '<!DOCTYPE html><meta name="turbo-visit-control" content="reload">'

export default class AuthorizationController {
  async authorize(ctx: HttpContext): Promise<unknown> {
    if (isSoftVisit(ctx)) return LEAVE_TURBO
    await forward(await oidcProvider(), ctx)

    // What oidc-provider cannot send to a trusted redirect URI is for the person to read.
    const body = ctx.response.getBody()
    if (body?.error) await showProblem(ctx, body)
  }

  async ask(ctx: HttpContext): Promise<unknown> {
    if (isSoftVisit(ctx)) return LEAVE_TURBO

    const interaction = await pendingInteraction(ctx)
    const data = interaction && (await describeRequest(ctx, interaction))
    if (!data) return showProblem(ctx, EXPIRED)

    forbidFraming(ctx)
    if (needsSignIn(interaction)) return askToSignIn(ctx, interaction, data)

    const custom = await oauthSettings().consentView?.()
    return ctx.jsx.render(custom?.default ?? ConsentPage, { data })
  }

  async decide(ctx: HttpContext): Promise<void> {
    const interaction = await pendingInteraction(ctx)
    if (!interaction) return showProblem(ctx, EXPIRED)

    if (ctx.request.input('decision') !== 'allow') {
      return finishInteraction(ctx, interaction, { error: 'access_denied' })
    }
    if (needsSignIn(interaction)) return beginSignIn(ctx, interaction.uid)
    return finishInteraction(ctx, interaction, { consent: { by: interaction.session!.accountId } })
  }

  async clientInfo({ request, response }: HttpContext): Promise<unknown> {
    const client = await findClient(String(request.input('client_id')))
    if (client) return { client_id: client.metadata.client_id, client_name: client.name }
    response.notFound({
      error: 'invalid_client',
      error_description: 'no client has this client_id',
    })
  }
}

/** Anemone's client sends this with every visit and form post, and it survives redirects. */
const isSoftVisit = ({ request }: HttpContext) => request.header('x-anemone-stream') !== undefined

/** Any site can link here, so somebody who is signed in is signed out only if they agree. */
async function askToSignIn(
  ctx: HttpContext,
  interaction: Interaction,
  data: ConsentProps
): Promise<unknown> {
  const signIn = await currentSignIn(ctx)
  if (!signIn) return beginSignIn(ctx, interaction.uid)

  if (takesAnySignIn(interaction) || signedInFor(ctx, interaction.uid)) {
    return finishInteraction(ctx, interaction, {
      login: { accountId: signIn.userId, ts: signIn.at },
    })
  }
  return ctx.jsx.render(SignInAgainPage, { data })
}

async function describeRequest(
  ctx: HttpContext,
  { params }: Interaction
): Promise<ConsentProps | undefined> {
  const client = await findClient(String(params.client_id))
  return (
    client && {
      clientName: client.name,
      redirectHost: redirectHost(String(params.redirect_uri)),
      scopes: describeScopes(requestedScopes(params)),
      action: ctx.request.url(),
    }
  )
}

async function showProblem(
  { request, response, jsx }: HttpContext,
  problem: Problem
): Promise<void> {
  if (response.getStatus() < 400) response.status(400)
  if (request.accepts(['json', 'html']) !== 'html') return response.send(problem)
  response.type('html').send(await jsx.render(ProblemPage, { data: problem }))
}
