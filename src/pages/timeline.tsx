import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../config/index.js'
import { currentLocale, t } from '../i18n/index.js'
import {
  actionTitle,
  type HistoryEntry,
  idOfLink,
  type Link,
  type ModelDescription,
} from '../resources/internal.js'
import { httpContext, Pagination } from '../views/internal.js'
import { EmptyState } from './layout/components.js'
import { type Attribute, attributesOf } from './records/attributes.js'
import {
  keyLabel,
  keyOf,
  labelFields,
  labelOf,
  permissionsOn,
  recordsOf,
} from './records/record.js'
import { humanize, isolated, timeText, truncate, valueText } from './records/text.js'
import { muted } from './styles/elements.js'
import { page } from './styles/page.js'
import { table } from './styles/table.js'
import { timeline } from './styles/timeline.js'

const PAGE_PARAMETER = 'history-page'
const ENTRIES_PER_PAGE = 10
const MAX_VALUE_LENGTH = 300

const WRITES = ['create', 'update', 'delete', 'restore'] as const

/** From the value of a foreign key or of a many-to-many. */
const linksIn = (value: unknown) => [value ?? []].flat() as Link[]

/** A record's history, with old and new values. */
export async function Timeline(props: { model: ModelDescription; id: string }): Promise<string> {
  const { model, id } = props
  const ctx = httpContext()
  const asked = String(ctx.request.qs()[PAGE_PARAMETER])
  const entries = await recordsOf(ctx, model).history(id, {
    page: /^[1-9]\d{0,8}$/.test(asked) ? asked : 1,
    perPage: Math.min(ENTRIES_PER_PAGE, settings().limits.maxPerPage),
  })

  const textOf = new Map<Attribute, (value: unknown) => string>()
  for (const attribute of attributesOf(model))
    textOf.set(attribute, await formatterFor(ctx, attribute, entries.records))

  return (
    <section class={`${page}-section`}>
      <header>
        <h2>{t('history.title')}</h2>
      </header>
      <div class={table}>
        {entries.total === 0 && <EmptyState title={t('history.empty')} />}
        <ol class={timeline}>
          {entries.records.map(({ id: entryId, op, actor, at, changes }) => (
            <li id={`history-${entryId}`}>
              <p>
                <b>{operationText(model, op)}</b>
                {actorText(actor)}{' '}
                <time class={muted} datetime={at} title={at}>
                  {timeText(at)}
                </time>
              </p>
              <dl>
                {[...textOf].map(([{ name, label }, text]) => (
                  <>
                    {Object.hasOwn(changes, name) && (
                      <Change
                        label={label}
                        from={text(changes[name].from)}
                        to={text(changes[name].to)}
                      />
                    )}
                  </>
                ))}
              </dl>
            </li>
          ))}
        </ol>
        {entries.total > entries.perPage && (
          <div class={`${table}-footer`}>
            <Pagination of={entries} param={PAGE_PARAMETER} label={t('history.pages')} />
          </div>
        )}
      </div>
    </section>
  )
}

function Change({ label, from, to }: Record<'label' | 'from' | 'to', string>): JSX.Element {
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        {from && <del>{isolated(truncate(from, MAX_VALUE_LENGTH))}</del>}
        {from && (currentLocale().dir === 'rtl' ? ' ← ' : ' → ')}
        {to ? <ins>{isolated(truncate(to, MAX_VALUE_LENGTH))}</ins> : <span class={muted}>—</span>}
      </dd>
    </div>
  )
}

function operationText(model: ModelDescription, op: string): string {
  const write = WRITES.find((name) => name === op)
  if (write) return t(`history.${write}`)
  const action = model.actions.get(op)
  return action ? actionTitle(model, action) : humanize(op)
}

function actorText(actor: HistoryEntry['actor']): string {
  if (!actor) return ''
  const { id, label, clientId } = actor
  const user =
    id === null
      ? ''
      : ` ${t('history.by', { actor: label ?? t('history.user', { id: String(id) }) })}`
  return clientId ? `${user} ${t('history.through', { app: clientId })}` : user
}

/** Shows the key of a related record as its label, where the viewer may read that. */
async function formatterFor(
  ctx: HttpContext,
  { name, field, relation }: Attribute,
  entries: HistoryEntry[]
): Promise<(value: unknown) => string> {
  if (!relation) return (value) => valueText(field!, value)

  const { target, pivot, targetColumns } = relation
  const values = entries.flatMap(({ changes }) => [changes[name]?.from, changes[name]?.to])
  const ids =
    pivot || target.primaryKey.consistsOf(targetColumns)
      ? values.flatMap(linksIn).map(idOfLink)
      : []
  const labels = await labelsOf(ctx, target, [...new Set(ids)])

  function linkText(link: Link): string {
    const label = labels.get(idOfLink(link)) ?? keyLabel(target, idOfLink(link))
    if (typeof link !== 'object' || Array.isArray(link)) return label
    const details = pivot!.fields.map((one) => valueText(one, link.pivot[one.name])).filter(Boolean)
    return details.length > 0 ? `${label} (${details.join(', ')})` : label
  }
  return (value) => linksIn(value).map(linkText).join(', ')
}

async function labelsOf(
  ctx: HttpContext,
  model: ModelDescription,
  ids: string[]
): Promise<Map<string, string>> {
  const may = ids.length > 0 ? await permissionsOn(ctx, model) : undefined
  if (!may?.list) return new Map()
  const fields = await labelFields(ctx, model)
  const records = await recordsOf(ctx, model).findMany(ids, { fields })
  return new Map(records.map((record) => [keyOf(record), labelOf(record)]))
}
