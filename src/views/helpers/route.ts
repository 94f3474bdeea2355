/**
 * The URL of a named route: AdonisJS's `urlFor`, with its types.
 *
 * @example
 * <a href={route('tickets.show', { id: ticket.id }, { qs: { tab: 'history' } })}>Open</a>
 */
export { urlFor as route } from '@adonisjs/core/services/url_builder'
