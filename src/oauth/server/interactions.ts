import type { HttpContext } from '@adonisjs/core/http'
import { errors, type Interaction, type InteractionResults } from 'oidc-provider'
import { oidcProvider } from './provider.js'
import { currentSignIn } from './sign_in.js'

export const needsSignIn = ({ prompt }: Interaction): boolean => prompt.name === 'login'

/** Whether any sign-in will do, as the client asked for neither a new one nor a certain user's. */
export const takesAnySignIn = ({ prompt }: Interaction): boolean =>
  prompt.reasons.every((reason) => reason === 'no_session')

/** The authorization that this browser began, unless its user has since signed out or changed. */
export async function pendingInteraction(ctx: HttpContext): Promise<Interaction | undefined> {
  const provider = await oidcProvider()
  try {
    const interaction = await provider.interactionDetails(
      ctx.request.request,
      ctx.response.response
    )
    if (interaction.uid !== ctx.params.uid) return undefined
    if (needsSignIn(interaction)) return interaction

    const signIn = await currentSignIn(ctx)
    return signIn?.userId === interaction.session!.accountId ? interaction : undefined
  } catch (error) {
    if (error instanceof errors.SessionNotFound) return undefined
    throw error
  }
}

/** Sends the browser back to the authorization endpoint, which goes on from this result. */
export async function finishInteraction(
  { response }: HttpContext,
  interaction: Interaction,
  result: InteractionResults
): Promise<void> {
  interaction.result = 'error' in result ? result : { ...interaction.lastSubmission, ...result }
  await interaction.persist()
  response.redirect().clearQs().status(303).toPath(new URL(interaction.returnTo).pathname)
}
