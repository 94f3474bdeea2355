import { type Action, E_METHOD_NOT_ALLOWED } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import type { RuleName } from '../declarations/options.js'
import { E_RECORD_NOT_FOUND } from '../errors.js'
import type { ModelDescription } from '../model_description.js'
import { nameInError } from '../titles.js'

type Use = Action | RuleName

/** `run` is for static actions, such as one that refreshes a materialized view. */
const WITHOUT_KEY: Use[] = ['list', 'aggregate', 'export', 'run']
const WITH_KEY: Use[] = ['read', 'related', 'history', 'events']

/** Whether the model has this route or operation at all, whoever calls. */
export function supports(model: ModelDescription, use: Use): boolean {
  if (!model.options.readOnly || WITHOUT_KEY.includes(use)) return true
  return WITH_KEY.includes(use) && model.hasKey
}

/** The error for a use that the model does not support. */
export function unsupportedError(description: ModelDescription, use: Use): Error {
  const model = nameInError(description)
  return WITH_KEY.includes(use)
    ? new E_RECORD_NOT_FOUND(t('readOnly.noKey', { model }))
    : new E_METHOD_NOT_ALLOWED(t('readOnly.refused', { model }))
}
