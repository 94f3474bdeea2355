import string from '@adonisjs/core/helpers/string'
import { currentLocale, humanize, type Locale } from '../i18n/index.js'
import type { ActionDescription } from './action_description.js'
import type { Field } from './field.js'
import type { ModelDescription, Relation } from './model_description.js'

/* What people call models and their members: as declared, unless the app has a translation. */

type Named = Pick<ModelDescription, 'name'>

function modelOf(member: Field | Relation): string {
  if ('owner' in member) return member.owner.name
  return member.Model.$resourceful.options.name ?? member.Model.name
}

export function titleOf(member: Field | Relation, locale: Locale = currentLocale()): string {
  const { name, docs } = member
  const keys = [`models.${modelOf(member)}.fields.${name}`, `fields.${name}`]
  return locale.text(docs.title ?? humanize(name), ...keys)
}

/** Values that look like identifiers are humanized. Codes such as `EUR` or `en-GB` are kept. */
export function choiceTitle(field: Field, value: string, locale: Locale = currentLocale()): string {
  const { choiceTitles = {} } = field.declaration
  const plain = /^[a-z]+([_-][a-z]+)*$/.test(value) ? humanize(value) : value
  const declared = Object.hasOwn(choiceTitles, value) ? choiceTitles[value] : plain
  return locale.text(declared, `models.${modelOf(field)}.choices.${field.name}.${value}`)
}

export function actionTitle(model: Named, { name, declaration }: ActionDescription): string {
  return currentLocale().text(
    declaration.title ?? humanize(name),
    `models.${model.name}.actions.${name}`
  )
}

/** A model's name in an error, which the API's callers know it by. */
export function nameInError({ name }: Named): string {
  return currentLocale().text(name, `models.${name}.name`)
}

/** German capitalizes its nouns. */
function inSentence(name: string, { tag }: Locale): string {
  if (/^de\b/.test(tag)) return humanize(name)
  return humanize(name).replace(/^\p{Lu}(?!\p{Lu})/u, (letter) => letter.toLowerCase())
}

/** A model's name for the middle of a sentence, such as "invoice line". */
export function singular({ name }: Named, locale: Locale = currentLocale()): string {
  return locale.text(inSentence(name, locale), `models.${name}.name`)
}

export function plural({ name }: Named, locale: Locale = currentLocale()): string {
  return locale.text(string.plural(inSentence(name, locale)), `models.${name}.plural`)
}

/** As in "3 invoice lines". A language with more than two forms gives the model a `count` message. */
export function pluralize(count: number, model: Named, locale: Locale = currentLocale()): string {
  const values = { count, name: singular(model, locale), plural: plural(model, locale) }
  return locale.override([`models.${model.name}.count`], 'values.count', values)
}
