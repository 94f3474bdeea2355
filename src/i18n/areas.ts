import actions from './messages/actions.js'
import arranging from './messages/arranging.js'
import buttons from './messages/buttons.js'
import charts from './messages/charts.js'
import cascades from './messages/cascades.js'
import deletion from './messages/deletion.js'
import errors from './messages/errors.js'
import form from './messages/form.js'
import history from './messages/history.js'
import layout from './messages/layout.js'
import list from './messages/list.js'
import search from './messages/search.js'
import values from './messages/values.js'

/** A message's key is its area and its name, as in `list.search`. */
export const AREAS = {
  actions,
  arranging,
  buttons,
  charts,
  cascades,
  deletion,
  errors,
  form,
  history,
  layout,
  list,
  search,
  values,
} satisfies Record<string, Record<string, Record<'en' | 'de' | 'fr' | 'es', string>>>
