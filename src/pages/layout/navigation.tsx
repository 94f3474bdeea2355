import { t } from '../../i18n/index.js'
import { currentPage, httpContext, NavLink } from '../../views/internal.js'
import type { PagesLayoutProps } from '../routing/options.js'
import { button } from '../styles/elements.js'
import { shell } from '../styles/shell.js'

/** A longer navigation gets a search box, and its groups start closed. */
export const MAX_PLAIN_LINKS = 30

type Links = PagesLayoutProps['links']

/** The links without a group, and then each group. On a phone, a long one opens from a button. */
export function Navigation({ links }: { links: Links }): JSX.Element {
  const groups = Map.groupBy(links, ({ group }) => group)
  const ungrouped = groups.get(undefined) ?? []
  groups.delete(undefined)
  const isLong = links.length > MAX_PLAIN_LINKS
  const drawer =
    isLong || groups.size > 0 ? { id: 'resources', popover: 'auto' as const } : undefined

  return (
    <>
      {drawer !== undefined && (
        <button class={`${button} ${shell}-menu`} popovertarget={drawer.id}>
          {t('arranging.menu')}
        </button>
      )}
      <nav aria-label={t('layout.resources')} {...drawer}>
        <NavLinks links={ungrouped} />
        {[...groups].map(([title, members]) => (
          <details open={!isLong || members.some(isCurrent)}>
            <summary>{title}</summary>
            <NavLinks links={members} />
          </details>
        ))}
      </nav>
    </>
  )
}

function NavLinks({ links }: { links: Links }): JSX.Element {
  return (
    <>
      {links.map(({ href, title }) => (
        <NavLink href={href} match="prefix">
          {title}
        </NavLink>
      ))}
    </>
  )
}

function isCurrent({ href }: Links[number]): boolean {
  const [path] = (currentPage(httpContext()) ?? '').split('?')
  return `${path}/`.startsWith(`${href}/`)
}
