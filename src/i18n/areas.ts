import actions from './messages/actions.js'
import arranging from './messages/arranging.js'
import buttons from './messages/buttons.js'
import charts from './messages/charts.js'
import cascades from './messages/cascades.js'
import client from './messages/client.js'
import csv from './messages/csv.js'
import deletion from './messages/deletion.js'
import errors from './messages/errors.js'
import form from './messages/form.js'
import history from './messages/history.js'
import keys from './messages/keys.js'
import importing from './messages/import.js'
import layout from './messages/layout.js'
import list from './messages/list.js'
import oauth from './messages/oauth.js'
import problems from './messages/problems.js'
import queries from './messages/queries.js'
import rules from './messages/rules.js'
import search from './messages/search.js'
import readOnly from './messages/read_only.js'
import values from './messages/values.js'
import views from './messages/views.js'

/** A message's key is its area and its name, as in `list.search`. */
export const AREAS = {
  actions,
  arranging,
  buttons,
  charts,
  cascades,
  client,
  csv,
  deletion,
  errors,
  form,
  history,
  keys,
  import: importing,
  layout,
  list,
  oauth,
  problems,
  queries,
  rules,
  search,
  readOnly,
  values,
  views,
} satisfies Record<string, Record<string, Record<'en' | 'de' | 'fr' | 'es', string>>>
