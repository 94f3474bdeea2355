import { Env } from '@adonisjs/core/env'

export default await Env.create(new URL('../', import.meta.url), {
  NODE_ENV: Env.schema.enum(['development', 'production', 'test'] as const),
  HOST: Env.schema.string({ format: 'host' }),
  PORT: Env.schema.number(),
  LOG_LEVEL: Env.schema.string.optional(),
  APP_KEY: Env.schema.secret(),
  APP_URL: Env.schema.string.optional({ format: 'url', tld: false }),
  DB_CONNECTION: Env.schema.enum(['sqlite', 'postgres', 'mysql'] as const),
  DATABASE_URL: Env.schema.string(),
  REDIS_URL: Env.schema.string.optional(),
})
