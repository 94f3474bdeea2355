import { httpContext } from '../context.js'
import { escapeHtml } from '../escape/text.js'

/**
 * The request's CSRF token. There is none where Shield has not run, as on an unknown URL.
 *
 * @example
 * <Head meta={{ 'csrf-token': csrfToken() }} />
 */
export function csrfToken(): string | undefined {
  return (httpContext().request as { csrfToken?: string }).csrfToken
}

/**
 * The hidden field that Shield expects in a form.
 *
 * @example
 * <form method="post">{csrfField()}<button>Save</button></form>
 */
export function csrfField(): JSX.Element {
  const token = csrfToken()
  return token ? `<input type="hidden" name="_csrf" value="${escapeHtml(token)}">` : ''
}
