import { AccessToken, DbAccessTokensProvider } from '@adonisjs/auth/access_tokens'
import type { Secret } from '@adonisjs/core/helpers'
import type { LucidModel } from '@adonisjs/lucid/types/model'

/**
 * Checks a token without recording its use. The stock provider writes on every request, and on
 * SQLite that makes each read wait for any long write, such as an import.
 */
export class AccessTokens<Model extends LucidModel> extends DbAccessTokensProvider<Model> {
  async verify(value: Secret<string>): Promise<AccessToken | null> {
    const claimed = AccessToken.decode(this.prefix, value.release())
    if (!claimed || !/^\d{1,9}$/.test(claimed.identifier)) return null

    const db = await this.getDb()
    const row = await db.from(this.table).where({ id: claimed.identifier, type: this.type }).first()
    const token = row && this.dbRowToAccessToken(row)
    return token?.verify(claimed.secret) && !token.isExpired() ? token : null
  }
}
