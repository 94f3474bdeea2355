import string from '@adonisjs/core/helpers/string'

// AdonisJS's own helpers drop non-ASCII letters, which table and column names can contain.
const WORD = /\p{Lu}+\p{N}*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+/gu

export const wordsOf = (name: string): string[] =>
  (name.match(WORD) ?? []).map((word) => word.toLowerCase())
const capitalize = (word: string) => word.replace(/^./u, (first) => first.toUpperCase())

export const pascalCase = (name: string): string => wordsOf(name).map(capitalize).join('')
export const snakeCase = (name: string): string => wordsOf(name).join('_')
export const dashCase = (name: string): string => wordsOf(name).join('-')
export const sentenceCase = (name: string): string => capitalize(wordsOf(name).join(' '))

export function camelCase(name: string): string {
  const [first = '', ...others] = wordsOf(name)
  return first + others.map(capitalize).join('')
}

export const plural = (name: string): string => inflect(name, string.plural)
export const singular = (name: string): string => inflect(name, string.singular)

function inflect(name: string, change: (word: string) => string): string {
  const words = wordsOf(name)
  return words.join('_').replace(/(?<=^|_)[a-z]{2,}$/, (last) => change(last))
}

export const startsWithLetter = (name: string): boolean => /^\p{L}/u.test(name)

/** A set of names in use, from which new names are claimed without collisions. */
export class UniqueNames {
  #taken: Set<string>

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken)
  }

  has(name: string): boolean {
    return this.#taken.has(name)
  }

  /** Takes the first free choice. If all are taken, it appends a number to the last. */
  claim(...choices: string[]): string {
    let name = choices.find((choice) => !this.has(choice))
    for (let number = 2; name === undefined || this.has(name); number++) {
      name = `${choices.at(-1)}${number}`
    }
    this.#taken.add(name)
    return name
  }
}
