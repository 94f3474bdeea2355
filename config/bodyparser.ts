import { defineConfig } from '@adonisjs/core/bodyparser'

const asSent = { convertEmptyStringsToNull: false, trimWhitespaces: false }

export default defineConfig({ form: asSent, json: asSent, multipart: { ...asSent, limit: '50mb' } })
