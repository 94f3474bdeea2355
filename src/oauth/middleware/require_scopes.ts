import type { HttpContext } from '@adonisjs/core/http'
import { acceptToken } from '../guard/access_token.js'
import { insufficientScope } from '../guard/narrowing.js'
import { tokenGuards } from '../guard/users.js'
import { assertKnownScopes, grants, type Scope } from '../scopes.js'

export interface ScopeOptions {
  scopes: [Scope, ...Scope[]]
}

/** Requires a token with `every` one, or `some` one, of the scopes, and signs in its user. */
export async function requireScopes(
  ctx: HttpContext,
  quantifier: 'every' | 'some',
  scopes: Scope[]
): Promise<void> {
  assertKnownScopes(scopes)
  const token = await acceptToken(ctx)

  // Asking the guard also makes a cookie count for nothing beside a token that has no user.
  const guards = await tokenGuards()
  await (token.userId ? ctx.auth.authenticateUsing(guards) : ctx.auth.checkUsing(guards))

  if (scopes[quantifier]((scope) => grants(token.scopes, scope))) return

  const needed = scopes.join(quantifier === 'every' ? ' and ' : ' or ')
  throw insufficientScope(ctx, `The token needs the scope ${needed}`, scopes.join(' '))
}
