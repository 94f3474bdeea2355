import { t } from '../../i18n/index.js'
import type { DeletionEffect, PlainRecord } from '../../resources/internal.js'
import { keyOf, recordsOf } from '../records/record.js'
import { plural, pluralize } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { notice } from '../styles/arranging.js'
import { muted } from '../styles/elements.js'

const EFFECTS = ['restrict', 'delete', 'detach'] as const

/** What else the delete of these records would remove or detach, and what would prevent it. */
export async function DeletionEffects(props: {
  section: Section
  records: PlainRecord[]
  purge?: boolean
}): Promise<string> {
  const { section, records, purge } = props
  const { ctx } = section.site
  // A timeout, or a table that the database's role may not read, must not make a delete impossible.
  const found = await recordsOf(ctx, section.model)
    .deletionEffects(records.map(keyOf), { purge })
    .catch((error) => ctx.logger.error({ err: error }, 'The effects of a delete are unknown'))
  if (!found) return <p class={notice}>{t('cascades.unknown')}</p>

  const { effects, unseen, isComplete } = found
  const byEffect = Map.groupBy(effects, ({ effect }) => effect)

  return (
    <>
      {EFFECTS.filter((effect) => byEffect.has(effect)).map((effect) => (
        <section class={notice} data-effect={effect}>
          <h2>{t(`cascades.${effect}`)}</h2>
          <ul>
            {byEffect.get(effect)!.map((one) => (
              <li>{describe(one)}</li>
            ))}
          </ul>
        </section>
      ))}
      {!isComplete && <p>{t('cascades.incomplete')}</p>}
      {unseen.some((rule) => rule !== 'restrict') && <p class={muted}>{t('cascades.unseen')}</p>}
    </>
  )
}

function describe({ model, linksTo, table, count }: DeletionEffect): string {
  if (model) return pluralize(count, model)
  if (linksTo) return t('cascades.links', { count, plural: plural(linksTo) })
  return t('cascades.rows', { count, table })
}
