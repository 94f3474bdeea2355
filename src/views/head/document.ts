import type { HttpContext } from '@adonisjs/core/http'
import { clientMessages, inLocaleOf } from '../../i18n/index.js'
import type { Styles } from '../../styles/index.js'
import { nonceAttribute, nonceOf } from '../context.js'
import { escapeHtml } from '../escape.js'
import { withServedBody } from '../navigation/served_body.js'
import { isHtmxFragment } from '../render/negotiation.js'
import type { Render } from '../render/render.js'
import { styleTags } from '../styles.js'
import { type HeadEntry, headTags, type HeadTags } from './tags.js'

interface PageParts {
  html: string
  heads: HeadEntry[]
  styles: Styles
  /** HTML to append to the head. Ignored for a fragment. */
  extra?: string
}

/** Adds the head tags and styles to a document's head, or the styles before a fragment. */
export function assemble({ ctx }: Render, { html, heads, styles, extra = '' }: PageParts): string {
  const nonce = nonceOf(ctx)
  const tags = headTags(heads)

  if (isDocument(html)) {
    const added = nonceTag(nonce) + messageTags(ctx) + styleTags(styles, nonce) + extra
    return completeDocument(html, tags, added, ctx)
  }

  // htmx uses a fragment's title as the page title.
  const title = ctx && isHtmxFragment(ctx.request) ? tags.get('title') : undefined
  return (title ?? '') + styleTags(styles, nonce) + html
}

/** Turbo finds the nonce by `name` and Vite by `property`, for the elements that they add. */
function nonceTag(nonce: string | undefined): string {
  return nonce ? `<meta name="csp-nonce" property="csp-nonce"${nonceAttribute(nonce)}>` : ''
}

/** The client finds each of its messages by its English. */
function messageTags(ctx: HttpContext | undefined): string {
  return inLocaleOf(ctx, clientMessages)
    .map(([english, text]) => `<meta name="${english}" content="${escapeHtml(text)}">`)
    .join('')
}

// Matches whole tags: Kita does not escape `<` in attributes, where `</head>` must be ignored.
const TOKEN =
  /<!--[^]*?-->|<(script|style|title)\b(?:"[^"]*"|[^">])*>[^]*?<\/\1>|<(\/?[\w!-]+)(?:"[^"]*"|[^">])*>|[^<]+|</giy

const STARTS_DOCUMENT = /^(?:\s|<!--(?:(?!-->)[^])*-->)*<(?:!doctype|html)[\s>]/i
const SETS = /\s(?:name|property)="([^"]*)"|\srel="(canonical)"/
const OPENS = ['!doctype', 'html', 'head']
const CHARSET = '<meta charset="utf-8">'

export const isDocument = (html: string): boolean => STARTS_DOCUMENT.test(html)

/**
 * Adds the doctype and charset to a document, and appends `tags` and `extra` to its head.
 * A tag replaces any element in the layout that sets the same thing.
 */
export function completeDocument(
  html: string,
  tags: HeadTags,
  extra: string,
  ctx?: HttpContext
): string {
  let doctype = '<!DOCTYPE html>'
  let opening = ''
  let head = ''
  let charset = CHARSET
  let hasHead = false
  let end = 0

  TOKEN.lastIndex = 0
  for (let match = TOKEN.exec(html); match; match = TOKEN.exec(html)) {
    const [token] = match
    const name = (match[1] ?? match[2])?.toLowerCase()
    if (name === 'body' || (name && !hasHead && !OPENS.includes(name))) break

    hasHead ||= name === 'head'
    end = TOKEN.lastIndex
    if (name === '/head') break

    if (name === '!doctype') doctype = token
    else if (name === 'html' || name === 'head') opening += token
    else if (name === 'meta' && /^<meta charset=/i.test(token)) charset = token
    else if (!tags.has(headTagKey(name, token))) head += token
  }

  if (!hasHead) opening += '<head>'
  for (const tag of tags.values()) head += tag
  const body = withServedBody(ctx, html.slice(end))
  return `${doctype}${opening}${charset}${head}${extra}</head>${body}`
}

function headTagKey(name: string | undefined, token: string): string {
  if (name === 'title') return name
  if (name !== 'meta' && name !== 'link') return ''

  const [, meta, link] = SETS.exec(token) ?? []
  return meta ?? link ?? ''
}
