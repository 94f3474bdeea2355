import { singular, wordsOf } from '../codegen/names.js'
import { fieldTypeOf } from '../schema/fields.js'
import { type DbColumn, type DbTable, withReferences } from '../schema/table.js'

const KINDS_OF_KEY = [
  'api|app|access|auth|secret|private|priv|client|consumer|master|session|signing|encryption',
  'activation|reset|recovery|license|licence|webhook|totp|otp|mfa|2fa|hmac|crypto|security',
].join('|')

const KINDS_OF_CODE =
  'recovery|backup|reset|verification|confirmation|activation|auth|authorization|otp|access'

/** Each is matched against the end of a name, in lower case and without separators. */
const SECRETS = [
  'password|passwd|passwort|passphrase|passcode|pwd|secret|token|credential|jwt|securitystamp',
  `(${KINDS_OF_KEY})key|(${KINDS_OF_CODE})code|(security|secret|password)answer`,
  '(pass|pw|pin|key)(hash|digest|salt)|(totp|otp|mfa)seed|connectionstring',
].join('|')

/** These are secrets only as words of their own: `compass` and `basalt` are none. */
const SECRET_WORDS = /(^|_)(salt|pw|otp|totp|cvv|cvc)$|^((user|admin|login|db|smtp)_)?(pass|pin)$/

/** Words that follow a secret's name and still mean the secret, as in `password_hash_2`. */
const FORMS =
  /(_?(hash(ed)?|digest|salt|enc(rypted)?|crypt(ed)?|cipher(text)?|plain(text)?|raw|value|data|json|text|string|old|new|md5|sha|bcrypt|base|hex|iv|pem|\d+))+$/

const SECRET = new RegExp(`(${SECRETS})s?$`)

function isSecretName(name: string): boolean {
  const whole = wordsOf(name).join('_')
  return [whole, whole.replace(FORMS, '')].some(
    (text) => SECRET.test(text.replaceAll('_', '')) || SECRET_WORDS.test(text)
  )
}

/** These hold no secret whatever their name is, as `max_tokens` and `has_password` show. */
const HARMLESS_VARIANTS = /^(boolean|date|dateTime|number|decimal|integer|unsignedint|bigint)$/
const NUMERIC_SECRETS = /(^|_)(pin|otp|cvv|cvc|passcode|password)$/

/** Whether a column's name and type suggest a password, a token or a key. */
function looksSecret(column: DbColumn, table: DbTable): boolean {
  const { variant } = fieldTypeOf(column)
  const name = wordsOf(column.name).join('_')
  if (column.values) return false
  if (HARMLESS_VARIANTS.test(variant))
    return /int/.test(variant) && NUMERIC_SECRETS.test(name) && !/^(is|has|use)_/.test(name)
  if (isSecretName(name)) return true

  // The table may say what the column leaves out: `api_keys.key`, `tokens.value`, `users.hash`.
  const owner = singular(table.name)
  if (/^(hash|digest)$/.test(name) && /(^|_)(user|account|login|member)$/.test(owner)) return true
  return /^(key|value|hash|digest|code)(_hash)?$|^hashed_key$/.test(name) && isSecretName(owner)
}

/** The columns that look like secrets, and the foreign keys that repeat them. */
export function secretsIn(tables: DbTable[]): Set<DbColumn> {
  const secrets = tables.flatMap((table) => table.columns.filter((one) => looksSecret(one, table)))
  return withReferences(secrets, tables)
}
