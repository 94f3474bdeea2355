import { singular, wordsOf } from '../codegen/names.js'
import { fieldTypeOf } from '../schema/fields.js'
import { type DbColumn, type DbTable, withReferences } from '../schema/table.js'
import { type Source, sourcesOf } from '../schema/view_sources.js'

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

const SECRETS_BY_TABLE = [
  [/(^|_)(user|account|login|member)$/, /^(hash|digest)$/],
  [/(^|_)([th]?otp|mfa|2_?fa|(second|two)_?factor|authenticator)(_|$)/, /^(key|seed|data|code)$/],
]

const canBeSecret = (column: DbColumn) =>
  !column.values && !HARMLESS_VARIANTS.test(fieldTypeOf(column).variant)

/** Whether a column's name and type suggest a password, a token or a key. */
function looksSecret(column: DbColumn, table: DbTable): boolean {
  const { variant } = fieldTypeOf(column)
  const name = wordsOf(column.name).join('_')
  if (!canBeSecret(column))
    return /int/.test(variant) && NUMERIC_SECRETS.test(name) && !/^(is|has|use)_/.test(name)
  if (isSecretName(name)) return true

  // The table may say what the column leaves out: `api_keys.key`, `tokens.value`, `users.hash`.
  const owner = singular(table.name)
  if (SECRETS_BY_TABLE.some(([tables, columns]) => tables.test(owner) && columns.test(name)))
    return true
  return /^(key|value|hash|digest|code)(_hash)?$|^hashed_key$/.test(name) && isSecretName(owner)
}

/**
 * In a store of web sessions, the identifier is the cookie and the data holds more tokens. Other tables
 * of sessions, such as a conference's, have no such data.
 */
function sessionSecrets({ name, columns }: DbTable): DbColumn[] {
  if (!/(^|_)session$/.test(singular(name))) return []
  const named = (pattern: RegExp) =>
    columns.filter((column) => canBeSecret(column) && pattern.test(wordsOf(column.name).join('')))
  const data = named(/^(sess(ion)?)?(data|payload|value)$|^sess(ion)?$/)
  return data.length > 0 ? [...data, ...named(/^(s|sess|session)?(id|key)$/)] : []
}

/**
 * The columns that look like secrets, the foreign keys that repeat them, and the columns of views that
 * are made from them, at any depth.
 */
export function secretsIn(tables: DbTable[]): Set<DbColumn> {
  const secrets = withReferences(
    tables.flatMap((table) => [
      ...table.columns.filter((column) => looksSecret(column, table)),
      ...sessionSecrets(table),
    ]),
    tables
  )

  const byName = Map.groupBy(tables, ({ name }) => name.toLowerCase())
  const ofViews = tables.flatMap((table) => (table.isView ? [...sourcesOf(table, byName)] : []))
  // The column behind a view may be one that the role cannot see, so its name must do.
  const isSecret = ({ name, columns, hasUnknown }: Source) =>
    hasUnknown ||
    (columns.length > 0 ? columns.some((column) => secrets.has(column)) : isSecretName(name))

  for (let known = -1; known < secrets.size;) {
    known = secrets.size
    for (const [column, sources] of ofViews) {
      // A flag or a count that is computed from a secret is none, but a renamed PIN is one.
      const isCopy = sources.some(({ columns }) =>
        columns.some((source) => secrets.has(source) && !canBeSecret(source))
      )
      if (isCopy || (canBeSecret(column) && sources.some(isSecret))) secrets.add(column)
    }
  }
  return secrets
}
