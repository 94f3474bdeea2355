import type { HeadTags } from './tags.js'

// Whole tags, since Kita leaves `<` and `>` in attribute values, where `</head>` must not count.
const TOKEN =
  /<!--[^]*?-->|<(script|style|title)\b(?:"[^"]*"|[^">])*>[^]*?<\/\1>|<(\/?[\w!-]+)(?:"[^"]*"|[^">])*>|[^<]+|</giy

const SETS = /\s(?:name|property)="([^"]*)"|\srel="(canonical)"/
const OPENS = ['!doctype', 'html', 'head']
const CHARSET = '<meta charset="utf-8">'

/**
 * Gives a document its doctype and charset, and ends its head with `tags` and then `extra`. An
 * element that the layout wrote itself gives way to a tag that sets the same thing.
 */
export function completeDocument(html: string, tags: HeadTags, extra: string): string {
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
    else if (!tags.has(whatItSets(name, token))) head += token
  }

  if (!hasHead) opening += '<head>'
  for (const tag of tags.values()) head += tag
  return `${doctype}${opening}${charset}${head}${extra}</head>${html.slice(end)}`
}

function whatItSets(name: string | undefined, token: string): string {
  if (name === 'title') return name
  if (name !== 'meta' && name !== 'link') return ''

  const [, meta, link] = SETS.exec(token) ?? []
  return meta ?? link ?? ''
}
