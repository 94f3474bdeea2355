import type { HttpContext } from '@adonisjs/core/http'
import { ResourceError } from '../http/index.js'
import { t } from '../i18n/index.js'
import { type Page, type Relation, titleOf } from '../resources/internal.js'
import { totalText } from './records/counts.js'
import { labelFields, recordsOf } from './records/record.js'
import { pageQuery, pageUrlWith } from './routing/urls.js'
import { counter, relationIndex } from './styles/arranging.js'
import { page } from './styles/page.js'

const MAX_COUNTED = 1000

interface RelationIndexProps {
  ctx: HttpContext
  id: string
  relations: Relation[]
  /** The table of the chosen relation. */
  show(relation: Relation): JSX.Element
}

/** For a record with too many relations to show a table of each: their counts, and one table. */
export async function RelationIndex({ ctx, id, relations, show }: RelationIndexProps) {
  const counted: { relation: Relation; list: Page }[] = []
  for (const relation of relations) {
    const list = await countRelated(ctx, id, relation)
    if (list) counted.push({ relation, list })
  }
  const filled = counted.filter(({ list }) => list.total > 0)
  const empty = counted.filter(({ list }) => list.total === 0)
  const asked = pageQuery(ctx).get('related')
  const chosen = counted.find(({ relation }) => relation.name === asked) ?? filled.at(0)

  const links = (entries: typeof counted) => (
    <ul>
      {entries.map(({ relation, list }) => (
        <li>
          <a
            href={`${pageUrlWith(ctx, { related: relation.name })}#related`}
            aria-current={relation === chosen?.relation ? 'true' : undefined}
          >
            {titleOf(relation)} {list.total > 0 && <span class={counter}>{totalText(list)}</span>}
          </a>
        </li>
      ))}
    </ul>
  )

  return (
    <>
      <section id="related" class={`${page}-section ${relationIndex}`}>
        <header>
          <h2>{t('arranging.related')}</h2>
        </header>
        {filled.length > 0 && links(filled)}
        {empty.length > 0 && (
          <details open={chosen?.list.total === 0}>
            <summary>{t('arranging.emptyRelations', { count: empty.length })}</summary>
            {links(empty)}
          </details>
        )}
      </section>
      {chosen !== undefined && show(chosen.relation)}
    </>
  )
}

/** Returns `undefined` if the viewer may not follow the relation from this record. */
async function countRelated(ctx: HttpContext, id: string, { owner, name, target }: Relation) {
  const options = { fields: await labelFields(ctx, target), perPage: 1, countUpTo: MAX_COUNTED }
  try {
    return (await recordsOf(ctx, owner).related(id, name, options)) as unknown as Page
  } catch (error) {
    if (!(error instanceof ResourceError) || ![401, 403].includes(error.status)) throw error
  }
}
