import type { HttpContext } from '@adonisjs/core/http'
import { css } from '../../views/internal.js'

// Colours derive from the text's, so that the pages suit any layout, light or dark.
const tint = (percent: number) => `color-mix(in srgb, currentColor ${percent}%, transparent)`

export const page = css({
  'maxWidth': '34rem',
  'margin': '2rem auto',
  'overflowWrap': 'anywhere',
  '& h1': { margin: '0 0 0.5rem', fontSize: '1.5rem' },
  '& form': { display: 'block' },
  '&-note': { margin: '0.25rem 0 0', color: tint(75) },
  '&-box': {
    margin: '1.25rem 0',
    padding: '1rem 1.25rem',
    border: `1px solid ${tint(15)}`,
    borderRadius: '0.5rem',
  },
  '&-box h2': { margin: 0, fontSize: '1rem' },
  '&-row': { display: 'flex', justifyContent: 'space-between', alignItems: 'start', gap: '1rem' },
  '&-row form': { flex: 'none' },
  '&-actions': {
    display: 'flex',
    flexWrap: 'wrap',
    gap: '0.75rem',
    marginTop: '1.25rem',
  },
  '&-actions button': { flex: 1, justifyContent: 'center' },
  '&-choice': { display: 'flex', alignItems: 'center', gap: '0.6rem', marginTop: '0.5rem' },
  '&-choice input': { flex: 'none', width: '1rem', height: '1rem', margin: 0 },
  '&-scopes': { margin: '0.75rem 0 0', paddingInlineStart: '1.25rem' },
  '&-scopes li': { margin: '0.3rem 0' },
})

/**
 * Prevents clickjacking, whatever the app's own policy says. `X-Frame-Options` is not enough, as
 * browsers ignore it if there is a `frame-ancestors`. They do enforce every policy in the header.
 */
export function forbidFraming({ response }: HttpContext): void {
  response.append('Content-Security-Policy', "frame-ancestors 'none'")
  response.header('X-Frame-Options', 'DENY').header('Cache-Control', 'no-store')
}
