import type { ValidationErrorItem } from 'joi'
import type { MessageKey } from './catalog.js'
import { currentLocale } from './current.js'
import rules from './messages/rules.js'

const listed = (items: unknown) => (Array.isArray(items) ? `[${items.join(', ')}]` : String(items))

/**
 * The message of a Joi error in the viewer's language. One type of error has several wordings, so it
 * is known by its English. A message that the app wrote matches none, and is looked up in its `texts`.
 */
export function schemaMessage({ message, context = {} }: ValidationErrorItem): string {
  const locale = currentLocale()
  const label = [context.label, `"${context.label}"`].find((one) => message.startsWith(`${one} `))
  if (label === undefined) return locale.text(message)

  const limit: unknown = context.limit ?? context.scale ?? context.multiple
  const values: Record<string, string> = {
    limit: limit instanceof Date ? limit.toISOString() : String(limit),
    s: limit === 1 ? '' : 's',
    choices: listed(context.valids),
    version: listed(context.version),
    ...Object.fromEntries(
      ['regex', 'name', 'cidr', 'types', 'scheme'].map((key) => [key, String(context[key])])
    ),
  }
  const problem = message.slice(label.length + 1)
  const [name] =
    Object.entries(rules).find(
      ([, { en }]) => en.replaceAll(/\{(\w+)\}/g, (_, key: string) => values[key]) === problem
    ) ?? []
  if (!name) return `${label} ${locale.text(problem)}`

  const time = limit === 'now' ? new Date() : limit
  if (locale.isChosen)
    values.limit = time instanceof Date ? locale.time(time) : locale.exactNumber(values.limit)
  values.type = time instanceof Date ? 'date' : 'other'
  return `${label} ${locale.t(`rules.${name}` as MessageKey, { ...values, count: Number(limit) })}`
}
