import { defineConfig } from '@adonisjs/transmit'
import { redisTransport } from 'adonis-anemone/live/redis'
import env from '#start/env'

const redisUrl = env.get('REDIS_URL')

export default defineConfig({
  pingInterval: '30s',
  transport: redisUrl ? { driver: redisTransport(redisUrl) } : null,
})
