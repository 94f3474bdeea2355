import type { HttpContext } from '@adonisjs/core/http'
import { errors, type Interaction, type InteractionResults } from 'oidc-provider'
import { oauthSettings } from '../config.js'
import { redirectHost } from '../connected_apps.js'
import { describeScopes } from '../scopes.js'
import { forward } from '../server/bridge.js'
import { createGrant, requestedScopes } from '../server/grants.js'
import { oidcProvider } from '../server/provider.js'
import { currentSignIn, freshSignIn, sendToLogin } from '../server/sign_in.js'
import { findClient } from '../storage/clients.js'
import { ConsentPage, type ConsentProps } from './consent_page.js'
import { forbidFraming } from './framing.js'
import { type Problem, ProblemPage } from './problem_page.js'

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
    if (interaction?.prompt.name === 'login') return signInFor(ctx, interaction)

    const data = interaction && (await describeRequest(ctx, interaction))
    if (!data) return showProblem(ctx, EXPIRED)

    const custom = await oauthSettings().consentView?.()
    forbidFraming(ctx)
    return ctx.jsx.render(custom?.default ?? ConsentPage, { data })
  }

  async decide(ctx: HttpContext): Promise<void> {
    const interaction = await pendingInteraction(ctx)
    if (interaction?.prompt.name !== 'consent') return showProblem(ctx, EXPIRED)

    if (ctx.request.input('decision') !== 'allow') {
      return finish(ctx, interaction, { error: 'access_denied' })
    }
    const { session, params } = interaction
    const grant = await createGrant(await oidcProvider(), session!.accountId, params)
    return finish(ctx, interaction, { consent: { grantId: grant.jti } })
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

/** The authorization that this browser began, unless its user has since signed out or changed. */
async function pendingInteraction(ctx: HttpContext): Promise<Interaction | undefined> {
  const provider = await oidcProvider()
  try {
    const interaction = await provider.interactionDetails(
      ctx.request.request,
      ctx.response.response
    )
    if (interaction.uid !== ctx.params.uid) return undefined
    if (interaction.prompt.name === 'login') return interaction

    const signIn = await currentSignIn(ctx)
    return signIn?.userId === interaction.session!.accountId ? interaction : undefined
  } catch (error) {
    if (error instanceof errors.SessionNotFound) return undefined
    throw error
  }
}

async function signInFor(ctx: HttpContext, interaction: Interaction): Promise<void> {
  const signIn = await freshSignIn(ctx, interaction.uid)
  if (!signIn) return sendToLogin(ctx, ctx.request.url())
  return finish(ctx, interaction, { login: { accountId: signIn.userId, ts: signIn.at } })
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

async function finish(
  { response }: HttpContext,
  interaction: Interaction,
  result: InteractionResults
): Promise<void> {
  interaction.result = 'error' in result ? result : { ...interaction.lastSubmission, ...result }
  await interaction.persist()
  response.redirect().clearQs().status(303).toPath(new URL(interaction.returnTo).pathname)
}

async function showProblem(
  { request, response, jsx }: HttpContext,
  problem: Problem
): Promise<void> {
  if (response.getStatus() < 400) response.status(400)
  if (request.accepts(['json', 'html']) !== 'html') return response.send(problem)
  response.type('html').send(await jsx.render(ProblemPage, { data: problem }))
}
