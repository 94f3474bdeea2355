import { t } from '../../i18n/index.js'
import { escapeLike } from '../../lucid/index.js'
import { E_INVALID_FILTER } from '../errors.js'
import { quoted } from '../input_checks.js'

/** A name or a value, with its place in the filter. */
export interface Term {
  /** Without quotes and escapes. */
  text: string
  position: number
  /** The text as a pattern for `like`, if it has wildcards. */
  pattern?: string
  /**
   * A `Date` or `DateTime` from `where`. The field's kind decides whether it is a day or an
   * instant.
   */
  time?: object
}

export type ErrorFactory = (problem: string, position: number) => Error

const SPACE = /\s*/y
const PHRASE = /"((?:[^"\\]|\\.)*)"/sy
const WILDCARDS: Record<string, string> = { '*': '%', '?': '_' }

const unescape = (source: string) => source.replace(/\\(.)/gs, '$1')

function patternOf(source: string): string | undefined {
  let hasWildcard = false
  const pattern = source.replace(/\\(.)|\*+|./gs, (character, escaped?: string) => {
    const wildcard = WILDCARDS[character[0]]
    hasWildcard ||= wildcard !== undefined
    return wildcard ?? escapeLike(escaped ?? character)
  })
  return hasWildcard ? pattern : undefined
}

/** Reads a filter token by token, skipping whitespace. Patterns must be sticky. */
export class Scanner {
  #source: string
  #position = 0

  constructor(source: string) {
    this.#source = source
    this.take(SPACE)
  }

  get position(): number {
    return this.#position
  }

  get isDone(): boolean {
    return this.#position === this.#source.length
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position
    return pattern.exec(this.#source)
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern)
    if (!match) return null
    this.#position += match[0].length
    this.#position += this.peek(SPACE)![0].length
    return match
  }

  expect(pattern: RegExp, expected: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(expected)
  }

  /** A phrase in quotes, or else a word that matches the pattern. */
  term(word: RegExp, expected: string): Term {
    const { position } = this
    if (this.#source[position] !== '"') {
      const [source] = this.expect(word, expected)
      return { text: unescape(source), position, pattern: patternOf(source) }
    }

    const phrase = this.take(PHRASE)
    if (!phrase) throw new E_INVALID_FILTER(t('errors.filterQuote'), position)
    return { text: unescape(phrase[1]), position }
  }

  fail(expected: string): never {
    const found = this.isDone ? undefined : quoted(this.peek(/\S+/y)![0])
    const problem = t(found ? 'errors.filterSyntax' : 'errors.filterEnd', { expected, found })
    throw new E_INVALID_FILTER(problem, this.#position)
  }
}
