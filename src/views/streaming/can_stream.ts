import type { HttpRequest } from '@adonisjs/core/http'
import { runsNoScripts } from './no_script.js'

/** The request headers that decide whether a page is streamed. */
export const STREAMING_VARIES_BY =
  'User-Agent, X-Anemone-Stream, X-Anemone-Refresh, X-Turbo-Request-Id, HX-Request'

// Search engines, link previews and archivers. Most give their address, as no browser does.
// Cubot makes phones.
const CRAWLER =
  /https?:\/\/|(?<!cu)bot(\b|_)|crawl|spider|slurp|archiver|preview|facebookexternalhit|whatsapp|embedly|google-|-google|googleother|chatgpt|claude-|perplexity|cardyb|mastodon|^(lynx|w3m|e?links)\b/i

/** Whether whoever asks will show a shell and apply what follows it. */
export function canStream(request: HttpRequest): boolean {
  const headers = request.headers()

  if (headers['x-anemone-refresh']) return false
  if (headers['x-anemone-stream']) return headers['x-anemone-stream'] !== '0'

  // Turbo and htmx alone wait for the last byte, and only a GET can be repeated without scripts.
  if (headers['x-turbo-request-id'] || headers['hx-request']) return false
  if (request.intended() !== 'GET') return false

  return !CRAWLER.test(headers['user-agent'] ?? '') && !runsNoScripts(request)
}
