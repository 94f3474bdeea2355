import actions from './messages/actions.js'
import buttons from './messages/buttons.js'
import deletion from './messages/deletion.js'
import errors from './messages/errors.js'
import form from './messages/form.js'
import history from './messages/history.js'
import layout from './messages/layout.js'
import list from './messages/list.js'
import values from './messages/values.js'

/** A message's key is its area and its name, as in `list.search`. */
export const AREAS = {
  actions,
  buttons,
  deletion,
  errors,
  form,
  history,
  layout,
  list,
  values,
} satisfies Record<string, Record<string, Record<'en' | 'de' | 'fr' | 'es', string>>>
