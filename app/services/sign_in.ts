import { createHash } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import limiter from '@adonisjs/limiter/services/main'
import User from '#models/user'
import type { Credentials } from '#validators/credentials'

const FAILURES_FOR_ACCOUNT = { requests: 5, duration: '15 minutes' }
const FAILURES_FOR_ADDRESS = { requests: 50, duration: '15 minutes' }

/** Finds the user with these credentials. The form and the API share one count of failures. */
export async function verifyCredentials(
  { request }: HttpContext,
  { email, password }: Credentials
): Promise<User> {
  const forAddress = limiter.use(FAILURES_FOR_ADDRESS)
  const forAccount = limiter.use(FAILURES_FOR_ACCOUNT)
  const addressKey = `sign_in:${request.ip()}`
  const accountKey = `${addressKey}:${createHash('sha256').update(email).digest('hex')}`

  // Counted first and forgiven on success: counting afterwards would let parallel guesses through.
  await forAddress.consume(addressKey)
  await forAccount.consume(accountKey)
  const user = await User.verifyCredentials(email, password)
  await forAccount.delete(accountKey)
  await forAddress.decrement(addressKey)

  return user
}
