import { currentLocale, t } from '../../i18n/index.js'
import type { Field, PlainRecord } from '../../resources/internal.js'
import { raw } from '../../views/internal.js'
import { PageHeader } from '../layout/components.js'
import { renderPage } from '../layout/render.js'
import { keyOf, labelOf } from '../records/record.js'
import { MAX_SEARCH_LENGTH, termsOf } from '../records/search.js'
import { truncate, valueText } from '../records/text.js'
import type { Section, Site } from '../routing/site.js'
import { pageQuery, withQuery } from '../routing/urls.js'
import { button, card } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { results, searchForm } from '../styles/search.js'
import { findRecords, type Matches, searchedSections } from './find.js'

const EXCERPT_LENGTH = 90
const EXCERPT_LEAD = 25

export async function showSearch(site: Site): Promise<string> {
  const query = pageQuery(site.ctx)
  const text = (query.get('q') ?? '').slice(0, MAX_SEARCH_LENGTH).toWellFormed().trim()
  const { href, prompt } = site.search!

  return renderPage(site, 'search', () => (
    <>
      <PageHeader title={t('search.title')} breadcrumbs={[site]} />
      <form
        class={`${form} ${searchForm}`}
        method="get"
        action={href}
        role="search"
        aria-label={prompt}
      >
        <input type="search" name="q" class="field-control" value={text} aria-label={prompt} />
        <button class={button}>{t('search.submit')}</button>
      </form>
      {text !== '' && (
        <div class={`${card} ${results}`}>
          {raw('<!--matches-->')}
          <Results site={site} text={text} from={query.get('from')} />
          {raw('<!--matches-->')}
        </div>
      )}
    </>
  ))
}

/** @param from The resource at which an earlier search stopped. */
async function Results({ site, text, from }: { site: Site; text: string; from: string | null }) {
  const searched = await searchedSections(site)
  const start = searched.findIndex(({ name }) => name === from)
  const named = start > 0 ? [] : sectionsNamed(await site.listedSections(), text)
  const { matches, failed, rest } = await findRecords(searched.slice(Math.max(start, 0)), text)
  const count = matches.reduce((sum, { records }) => sum + records.length, named.length)
  const titles = currentLocale().list(failed.map(({ title }) => title))
  const terms = termsOf(text)

  return (
    <>
      {named.length > 0 && (
        <section>
          <h2>{t('search.resources')}</h2>
          {named.map(({ url, title, group }) => (
            <Result href={url} title={title} detail={group} terms={terms} />
          ))}
        </section>
      )}
      {matches.map((one) => (
        <RecordResults {...one} text={text} />
      ))}
      <p role="status">
        {count > 0
          ? t('search.found', { count })
          : t(rest.length > 0 ? 'search.nothingYet' : 'search.nothing', { text })}
      </p>
      {failed.length > 0 && <p>{t('search.failed', { titles })}</p>}
      {rest.length > 0 && (
        <a
          class={`${results}-more`}
          href={withQuery(site.search!.href, { q: text, from: rest[0].name })}
        >
          {t('search.rest', { count: rest.length })}
        </a>
      )}
    </>
  )
}

/** Those whose title, name or group holds every word. Titles that begin with the text come first. */
function sectionsNamed(sections: Section[], text: string): Section[] {
  const terms = termsOf(fold(text))
  const begins = ({ title }: Section) => Number(fold(title).startsWith(fold(text)))
  return sections
    .filter(({ title, name, group = '' }) => {
      const words = fold(`${title} ${name} ${group}`)
      return terms.length > 0 && terms.every((term) => words.includes(term))
    })
    .sort((one, other) => begins(other) - begins(one))
}

const fold = (text: string) => text.normalize('NFD').replaceAll(/\p{M}/gu, '').toLowerCase()

async function RecordResults({
  section,
  records,
  texts,
  hasMore,
  text,
}: Matches & { text: string }) {
  const list = withQuery(section.url, { q: text })
  const reads = await section.offers('read')
  const terms = termsOf(text)

  return (
    <section>
      <h2>{section.title}</h2>
      {records.map((record) => (
        <Result
          href={reads ? section.recordUrl(keyOf(record)) : list}
          title={labelOf(record)}
          detail={excerptOf(record, texts, terms)}
          terms={terms}
        />
      ))}
      {hasMore && (
        <a class={`${results}-more`} href={list}>
          {t('search.showAll')}
        </a>
      )}
    </section>
  )
}

function Result(props: { href: string; title: string; detail?: string; terms: string[] }) {
  const { href, title, detail, terms } = props
  const marked = (text: string) =>
    text.split(patternFor(terms)).map((part, index) => (index % 2 ? <mark>{part}</mark> : part))

  return (
    <a class={`${results}-item`} href={href}>
      <span dir="auto">{marked(title)}</span>
      {detail ? <small dir="auto">{marked(detail)}</small> : ''}
    </a>
  )
}

const patternFor = (terms: string[]) =>
  new RegExp(
    `(${terms.map((term) => term.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|')})`,
    'i'
  )

/** Shows why a record was found, where its label does not. */
function excerptOf(record: PlainRecord, texts: Field[], terms: string[]): string | undefined {
  const missing = terms.filter((term) => !patternFor([term]).test(labelOf(record)))
  if (missing.length === 0) return undefined

  for (const field of texts) {
    const text = valueText(field, record[field.name]).replaceAll(/\s+/g, ' ')
    const at = text.search(patternFor(missing))
    if (at < 0) continue
    const part = at > EXCERPT_LEAD ? `…${text.slice(at - EXCERPT_LEAD).toWellFormed()}` : text
    return truncate(part, EXCERPT_LENGTH)
  }
  return undefined
}
