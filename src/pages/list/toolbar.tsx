import { settings } from '../../config/index.js'
import { t } from '../../i18n/index.js'
import { Field, Form, httpContext } from '../../views/internal.js'
import { isolated, plural, truncate } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { pageUrlWith } from '../routing/urls.js'
import { button, primaryButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { toolbar } from '../styles/toolbar.js'
import type { ListFilter, ListParameters } from './list_parameters.js'

const PAGE_SIZES = [50, 100, 200]

export interface ListProps {
  section: Section
  query: ListParameters
}

/** `open` expands the filter panel, so that an invalid filter can be corrected. */
export function Toolbar({ section, query, open }: ListProps & { open: boolean }): JSX.Element {
  const prompt = t('list.search', { plural: plural(section.model) })
  const groups = Map.groupBy(query.filters, ({ parameter }) =>
    parameter.replace(/\.(from|to)$/, '')
  )

  return (
    <div class={`${form} ${toolbar}`}>
      <Form id="list-query" method="GET" action={section.url} role="search" autocomplete="off">
        <input
          type="search"
          name="q"
          class="field-control"
          value={query.get('q')}
          placeholder={prompt}
          aria-label={prompt}
        />
        <button class={button}>{t('buttons.search')}</button>
        <Field type="hidden" name="sort" value={query.get('sort')} />
        {query.view !== undefined && <input type="hidden" name="view" value={query.view.name} />}
        <details open={open}>
          <summary class={button}>{t('list.filters')}</summary>
          <div class={`${toolbar}-panel`}>
            {[...groups.values()].map((filters) => (
              <div class={`${toolbar}-group`}>
                {filters.map((filter) => (
                  <FilterField filter={filter} query={query} />
                ))}
              </div>
            ))}
            <PageSize query={query} />
            <Field
              name="filter"
              label={t('list.expression')}
              value={query.get('filter')}
              hint={t('list.expressionHint')}
              class={`${toolbar}-wide`}
              spellcheck={false}
            />
            <div class={`${toolbar}-wide`}>
              <button class={primaryButton}>{t('list.apply')}</button>
            </div>
          </div>
        </details>
      </Form>
      <ActiveFilters query={query} />
    </div>
  )
}

function FilterField({ filter, query }: { filter: ListFilter; query: ListParameters }) {
  const { parameter, label, operator, type, choices } = filter
  return (
    <Field
      name={parameter}
      label={operator === 'is' ? label : t('list.filterLabel', { label, operator })}
      type={type}
      options={choices}
      blank={t('list.any')}
      value={query.get(parameter)}
    />
  )
}

function PageSize({ query }: { query: ListParameters }) {
  const { perPage, maxPerPage } = settings().limits
  const sizes = PAGE_SIZES.filter((size) => size !== perPage && size <= maxPerPage).map(String)
  const chosen = query.get('perPage')
  const options = [...new Set([...sizes, chosen])].filter(Boolean)
  return (
    <Field
      name="perPage"
      label={t('list.perPage')}
      options={options}
      blank={String(perPage)}
      value={chosen}
    />
  )
}

function ActiveFilters({ query }: { query: ListParameters }): JSX.Element {
  const chips = query.activeFilters.map(({ parameter, label, operator, display, choices }) => {
    const value = query.get(parameter)
    const shown =
      choices?.find((choice) => choice.value === value)?.label ?? display?.(value) ?? value
    return { parameter, text: `${t('list.filterLabel', { label, operator })} ${isolated(shown)}` }
  })
  if (query.get('filter')) chips.push({ parameter: 'filter', text: isolated(query.get('filter')) })
  if (chips.length === 0) return <></>

  return (
    <ul class={`${toolbar}-chips`} aria-label={t('list.activeFilters')}>
      {chips.map(({ parameter, text }) => {
        const href = pageUrlWith(httpContext(), { [parameter]: undefined, page: undefined })
        return (
          <li>
            <a
              href={href}
              class={`${toolbar}-chip`}
              aria-label={t('list.removeFilter', { filter: text })}
            >
              {truncate(text, 60)} <span aria-hidden="true">×</span>
            </a>
          </li>
        )
      })}
      <li>
        <a href={query.unfilteredUrl}>{t('list.clear')}</a>
      </li>
    </ul>
  )
}
