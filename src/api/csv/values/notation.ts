import { t } from '../../../i18n/index.js'
import type { CsvProblem } from '../errors.js'

export type CellProblem = Pick<CsvProblem, 'rule' | 'message' | 'option'>

export type Explanation = Omit<CellProblem, 'rule'>

export type ParsedCell = ({ value: unknown } | { problem: CellProblem }) & {
  /** All that the cell can mean, if that is several values. A record that has one keeps it. */
  readings?: unknown[]
}

/** Two ways to write one kind of value, in which the same text can mean different things. */
export interface Notation<Style extends string = string> {
  /** The option that chooses the style. */
  option: 'dateOrder' | 'decimal'
  styles: readonly [Style, Style]
  /** Sees each cell before the first is read. */
  observe?(text: string, line: number): void
  /** The value of a text in a style, or `undefined` if it is none in that style. */
  read(text: string, style: Style): unknown
  /** Turns what `read` gave into a JSON value, with the checks that are the same in both styles. */
  finish(value: unknown, text: string): ParsedCell
  /** The style that a text shows for its column, although it is valid in both. */
  likelyStyle?(text: string): Style | undefined
  /** The conventional style for a text, used when no other cell of the column decides. */
  defaultStyle(text: string): Style | undefined
  /** The error for a text that is invalid in both styles. */
  explain(text: string): Explanation
}

interface Evidence<Style> {
  style: Style
  line: number
}

/** Reads one column in one style: the given one, or else the one that its cells show. */
export class ColumnStyle<Style extends string = string> {
  #notation: Notation<Style>
  #given?: Style
  /** The first cell that is valid in only one style. */
  #evidence?: Evidence<Style>
  /** What the first cell with a likely style shows. */
  #likely?: Style
  /** The first cell that has a different value in each style. */
  #firstAmbiguous?: { text: string; line: number }

  constructor(notation: Notation<Style>, given?: Style) {
    this.#notation = notation
    this.#given = given
  }

  /** Uses a cell to infer the style. Every cell is observed before the first is read. */
  observe(text: string, line: number): void {
    this.#notation.observe?.(text, line)
    if (this.#given ?? this.#evidence) return
    const { styles, defaultStyle, likelyStyle } = this.#notation
    const [first, second] = this.#parseBothWays(text)
    if (first === second) return

    if (first === undefined) this.#evidence = { style: styles[1], line }
    else if (second === undefined) this.#evidence = { style: styles[0], line }
    else {
      this.#likely ??= likelyStyle?.(text)
      if (!defaultStyle(text)) this.#firstAmbiguous ??= { text, line }
    }
  }

  /** The error for a column whose cells are all valid in both styles. */
  get ambiguity(): CsvProblem | undefined {
    if (this.#style || !this.#firstAmbiguous) return undefined
    const { text, line } = this.#firstAmbiguous
    const { option, styles } = this.#notation
    const [first, second] = this.#parseBothWays(text).map(String)
    const [forFirst, forSecond] = styles.map((style) => `${option}=${style}`)

    const message = t('csv.ambiguous', { text, first, second, forFirst, forSecond })
    return { line, rule: 'ambiguous', message, option }
  }

  read(text: string): ParsedCell {
    const { option, styles, read, finish, defaultStyle, explain } = this.#notation
    const style = this.#style ?? defaultStyle(text) ?? styles[0]
    const value = read(text, style)
    if (value !== undefined) return finish(value, text)

    if (this.#parseBothWays(text).every((parsed) => parsed === undefined)) {
      return { problem: { rule: 'type', ...explain(text) } }
    }
    const values = { text, setting: `${option}=${style}` }
    const message = this.#evidence
      ? t('csv.unlikeLine', { ...values, line: this.#evidence.line })
      : t('csv.unlikeOption', values)
    return { problem: { rule: 'notation', message, option } }
  }

  get #style(): Style | undefined {
    return this.#given ?? this.#evidence?.style ?? this.#likely
  }

  #parseBothWays(text: string): unknown[] {
    return this.#notation.styles.map((style) => this.#notation.read(text, style))
  }
}
