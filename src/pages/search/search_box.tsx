import { t } from '../../i18n/index.js'
import { PageScript } from '../layout/components.js'
import { MAX_SEARCH_LENGTH } from '../records/search.js'
import type { PagesLayoutProps } from '../routing/options.js'
import { results, searchBox } from '../styles/search.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-search': HtmlTag
    }
  }
}

/** A form for the search page. With JavaScript, it shows that page's results as the viewer types. */
export function SearchBox({ href, prompt }: NonNullable<PagesLayoutProps['search']>): JSX.Element {
  return (
    <anemone-search class={searchBox}>
      <form method="get" action={href} role="search" aria-label={t('search.title')}>
        <input
          type="search"
          name="q"
          autocomplete="off"
          maxlength={MAX_SEARCH_LENGTH}
          placeholder={prompt}
          aria-label={prompt}
          aria-keyshortcuts="Control+K Meta+K"
        />
      </form>
      <div class={results} tabindex={-1} data-results />
      <PageScript />
    </anemone-search>
  )
}
