import { createError } from '@adonisjs/core/exceptions'

export const E_INVALID_CONFIG = createError<[problem: string]>(
  'Invalid setting in config/anemone.ts: %s',
  'E_INVALID_CONFIG',
  500
)
