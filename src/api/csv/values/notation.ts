import type { Fault } from '../errors.js'

/** Two ways to write one kind of value, in which the same text can mean different things. */
export interface Notation<Style extends string = string> {
  /** The option that chooses the style. */
  option: 'dateOrder' | 'decimal'
  styles: readonly [Style, Style]
  /** The JSON value of a text in a style, or `undefined` if it is none in that style. */
  read(text: string, style: Style): unknown
  /** The style that a text has by convention, where its column does not tell. */
  presume(text: string): Style | undefined
  /** Says why a text is no value in either style. */
  explain(text: string): string
}

interface Witness<Style> {
  style: Style
  line: number
}

export type Reading = { value: unknown } | { fault: Pick<Fault, 'rule' | 'message' | 'option'> }

/** Reads one column in one style: the given one, or else the one that its cells show. */
export class ColumnStyle<Style extends string = string> {
  #notation: Notation<Style>
  #given?: Style
  /** The first cell that makes sense in one style only. */
  #witness?: Witness<Style>
  /** The first cell that makes different sense in each. */
  #doubt?: { text: string; line: number }

  constructor(notation: Notation<Style>, given?: Style) {
    this.#notation = notation
    this.#given = given
  }

  /** Takes note of a cell. All of them are observed before the first is read. */
  observe(text: string, line: number): void {
    if (this.#style) return
    const { styles, presume } = this.#notation
    const [first, second] = this.#readings(text)
    if (first === second) return

    if (first === undefined) this.#witness = { style: styles[1], line }
    else if (second === undefined) this.#witness = { style: styles[0], line }
    else if (!presume(text)) this.#doubt ??= { text, line }
  }

  /** The refusal of a column whose cells all fit both styles. */
  get ambiguity(): Fault | undefined {
    if (this.#style || !this.#doubt) return undefined
    const { text, line } = this.#doubt
    const { option, styles } = this.#notation
    const [first, second] = this.#readings(text)

    const message =
      `"${text}" can mean ${first} or ${second}, and no other cell of the column tells which. ` +
      `Set ${option}=${styles[0]} for the first, or ${option}=${styles[1]} for the second`
    return { line, rule: 'ambiguous', message, option }
  }

  read(text: string): Reading {
    const { option, styles, read, presume, explain } = this.#notation
    const style = this.#style ?? presume(text) ?? styles[0]
    const value = read(text, style)
    if (value !== undefined) return { value }

    if (this.#readings(text).every((reading) => reading === undefined)) {
      return { fault: { rule: 'type', message: explain(text) } }
    }
    const reason = this.#witness ? `as line ${this.#witness.line} does` : 'as the option says'
    const message = `"${text}" does not follow ${option}=${style}, ${reason}. Write the whole column one way`
    return { fault: { rule: 'notation', message, option } }
  }

  get #style(): Style | undefined {
    return this.#given ?? this.#witness?.style
  }

  #readings(text: string): unknown[] {
    return this.#notation.styles.map((style) => this.#notation.read(text, style))
  }
}
