import { E_DATABASE_DENIED } from '../http/index.js'
import { t } from '../i18n/index.js'
import { Live } from '../live/internal.js'
import { Overview } from './charts/overview.js'
import { EmptyState, PageHeader } from './layout/components.js'
import { renderPage } from './layout/render.js'
import { MAX_COUNTED, totalText } from './records/counts.js'
import { labelFields, recordsOf } from './records/record.js'
import { declaredText, singular } from './records/text.js'
import { hasOwnMiddleware } from './routing/checks.js'
import type { Section, Site } from './routing/site.js'
import { tiles } from './styles/page.js'

export async function showIndex(site: Site): Promise<string> {
  const sections = await site.listedSections()

  return renderPage(site, 'index', () => (
    <>
      <PageHeader title={t('layout.overview')} />
      <Overview site={site} />
      {sections.length > 0 ? (
        <ul class={tiles}>
          {sections.map((section) => (
            <Tile section={section} />
          ))}
        </ul>
      ) : (
        <EmptyState title={t('layout.nothingHere')} text={t('layout.nothingListed')} />
      )}
      <Live />
    </>
  ))
}

async function Tile({ section }: { section: Section }) {
  const { title, url, model } = section
  const total = await totalOf(section)

  return (
    <li>
      <h2>
        <a href={url}>{title}</a>
      </h2>
      {(await section.offers('create')) && (
        <a
          class={`${tiles}-new`}
          href={`${url}/new`}
          aria-label={t('buttons.newRecord', { name: singular(model) })}
        >
          {t('buttons.new')}
        </a>
      )}
      {total !== undefined && <p class={`${tiles}-count`}>{total}</p>}
      {model.description ? <p>{declaredText(model.description)}</p> : ''}
    </li>
  )
}

/** A resource's own middleware has not run for the index, and might refuse this viewer. */
async function totalOf({ site: { ctx }, model, definition }: Section): Promise<string | undefined> {
  if (hasOwnMiddleware(definition)) return undefined
  // Even one row of a view can cost its whole query, and one without a key costs a sort.
  if (!model.hasKey) return undefined

  const options = { fields: await labelFields(ctx, model), perPage: 1, countUpTo: MAX_COUNTED }
  try {
    return totalText(await recordsOf(ctx, model).list(options))
  } catch (error) {
    // The resource's own page says why, and the others stay within reach.
    if (error instanceof E_DATABASE_DENIED) return undefined
    throw error
  }
}
