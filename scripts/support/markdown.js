import { readFileSync } from 'node:fs'

/** The fenced code blocks of a Markdown file, in order. */
export function codeBlocks(file) {
  const text = readFileSync(file, 'utf8')
  return [...text.matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map((match) => ({
    language: match[1],
    code: match[2],
    line: text.slice(0, match.index).split('\n').length + 1,
  }))
}
