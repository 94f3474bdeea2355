import { sessionUserProvider } from '@adonisjs/auth/session'
import type {
  LucidAuthenticatable,
  SessionUserProviderContract,
} from '@adonisjs/auth/types/session'
import app from '@adonisjs/core/services/app'
import { E_MISSING_OAUTH_GUARD } from '../errors.js'

/** Finds users by id. Any user provider of the session guard is one. */
export type OAuthUserProvider<User> = SessionUserProviderContract<User>

/**
 * Finds the users of OAuth tokens through a Lucid model.
 *
 * @example
 * oauthUserProvider({ model: () => import('#models/user') })
 */
export function oauthUserProvider<Model extends LucidAuthenticatable>(options: {
  model: () => Promise<{ default: Model }>
}): OAuthUserProvider<InstanceType<Model>> {
  return sessionUserProvider(options)
}

interface InstalledGuard {
  name: string
  users: OAuthUserProvider<unknown>
}

let installed: InstalledGuard | undefined

/** The server learns of users from the guard, so an app names its user model in one place. */
export function installGuard(guard: InstalledGuard): void {
  installed = guard
}

export async function installedGuard(): Promise<InstalledGuard> {
  // Guards are resolved when the manager is first made.
  if (!installed && app.container.hasBinding('auth.manager'))
    await app.container.make('auth.manager')
  if (!installed) throw new E_MISSING_OAUTH_GUARD()
  return installed
}

export async function findUser(id: string): Promise<unknown> {
  const { users } = await installedGuard()
  const found = await users.findById(id)
  return found?.getOriginal()
}

export async function idOf(user: unknown): Promise<string> {
  const { users } = await installedGuard()
  const found = await users.createUserForGuard(user)
  return String(found.getId())
}

/** The guard's name, in the form that `authenticateUsing` takes. Only the app knows its type. */
export async function tokenGuards(): Promise<never[]> {
  const { name } = await installedGuard()
  return [name as never]
}
