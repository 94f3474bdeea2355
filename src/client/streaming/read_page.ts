import { adoptNonce, documentNonce } from './nonce.js'
import { addStyles } from './styles.js'

export interface Page {
  /** The whole response, or the shell of a streamed one. Its styles are already in the document. */
  html: string
  /** For a streamed page: applies the rest as it arrives. Call it once `html` is in the document. */
  fill?: () => Promise<void>
}

const STYLE = /<style data-anemone-style="(\w+)"(?: nonce="([^"]*)")?>([^]*?)<\/style>/g
const SCRIPT_END = '</script>'

/** Reads a fetched page up to the end of its shell. `nonce` is the one in the response's policy. */
export async function readPage(response: Response, nonce?: string): Promise<Page> {
  const id = response.headers.get('X-Anemone-Stream')
  if (!id) return { html: takeStyles(await response.text(), nonce) }

  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()
  let buffer = ''

  async function readUntil(mark: string): Promise<string | undefined> {
    let end: number
    while ((end = buffer.indexOf(mark)) < 0) {
      const { done, value } = await reader.read()
      if (done) return
      buffer += value
    }
    const text = buffer.slice(0, end)
    buffer = buffer.slice(end + mark.length)
    return text
  }

  // Only the server's own scripts follow the shell, so they are given the document's nonce.
  async function fill(): Promise<void> {
    for (let source; (source = await readUntil(SCRIPT_END));) {
      const code = source.slice(source.indexOf('>') + 1)
      const script = document.createElement('script')
      script.nonce = documentNonce()
      script.text = adoptNonce(code, nonce)
      document.head.append(script)
    }
  }

  return { html: takeStyles((await readUntil(`<!--${id}-->`)) ?? buffer, nonce), fill }
}

/** Even parsing a `style` that has another response's nonce counts as a policy violation. */
function takeStyles(html: string, nonce?: string): string {
  return html.replace(STYLE, (tag, name, itsNonce, css) => {
    if (nonce && itsNonce !== nonce) return tag
    addStyles({ [name]: css })
    return ''
  })
}
