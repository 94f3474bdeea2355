import { t } from '../../i18n/index.js'
import type { Operator } from '../../lucid/index.js'
import { E_INVALID_FILTER } from '../errors.js'
import { checkLimit } from '../input_checks.js'
import { Scanner, type Term } from './scanner.js'

export interface Bound {
  operator: Operator
  value: Term
}

export type FilterNode =
  | { type: 'and' | 'or'; children: FilterNode[] }
  | { type: 'not'; child: FilterNode }
  | { type: 'search'; value: Term }
  | { type: 'exists'; name: Term }
  | { type: 'match'; name: Term; value: Term }
  | { type: 'range'; name: Term; bounds: Bound[] }
  | { type: 'related'; name: Term; child: FilterNode }

interface RelatedModel {
  relations: ReadonlyMap<string, { target: RelatedModel }>
}

const OR = /(OR|\|\|)(?=[\s("]|$)/y
const AND = /(AND|&&)(?=[\s("]|$)/y
const NOT = /NOT(?=[\s("]|$)/y
const MINUS = /-(?=[^\s\d)-])/y
const OPEN = /\(/y
const CLOSE = /\)/y
const NAME = /([\p{L}_$][\p{L}\p{N}_$.-]*):/uy
const COMPARISON = /[<>]=?/y
const WORD = /(?!(?:AND|OR|NOT)(?:[\s()]|$))(?![:[\]{}])(?:[^\s()"\\]|\\.)+/sy
const RANGE_WORD = /(?:[^\s()"\\[\]{}]|\\.)+/sy
/** The start of `lines:(*)` or `lines:(NOT *)`, which ask whether there is any related row. */
const ANY_VALUE = /(?:[\s(]|NOT(?=[\s(]))*(?:\*+[\s)]|[[{])/y
const UNSTORABLE = /[\0\p{Surrogate}]/u

/**
 * Parses a Lucene-style filter. One that is blank gives `undefined`. The model tells `url:(a:b)`,
 * a value with a colon, from `lines:(a:b)`, a filter on a relation.
 */
export function parseFilter(filter: string, model?: RelatedModel): FilterNode | undefined {
  checkLimit('filterLength', filter.length, (max) => t('queries.filterLength', { max }))
  const unstorable = UNSTORABLE.exec(filter)
  if (unstorable) {
    throw new E_INVALID_FILTER(t('queries.unstorable'), unstorable.index)
  }
  return filter.trim() === '' ? undefined : new Parser(filter, model).parse()
}

/** Each method takes the name of the field whose values are being read, as inside `status:(…)`. */
class Parser {
  #scanner: Scanner
  #model?: RelatedModel
  #depth = 0

  constructor(filter: string, model?: RelatedModel) {
    this.#model = model
    this.#scanner = new Scanner(filter)
  }

  parse(): FilterNode {
    const node = this.#or()
    return this.#scanner.isDone ? node : this.#scanner.fail('AND, OR or the end')
  }

  #or(name?: Term): FilterNode {
    const children = [this.#and(name)]
    while (this.#scanner.take(OR)) children.push(this.#and(name))
    return children.length === 1 ? children[0] : { type: 'or', children }
  }

  /** Adjacent clauses are joined with AND, as in a search box. */
  #and(name?: Term): FilterNode {
    const scanner = this.#scanner
    const children = [this.#clause(name)]
    while (!scanner.isDone && !scanner.peek(CLOSE) && !scanner.peek(OR)) {
      scanner.take(AND)
      children.push(this.#clause(name))
    }
    return children.length === 1 ? children[0] : { type: 'and', children }
  }

  #clause(name?: Term): FilterNode {
    const scanner = this.#scanner
    if (scanner.take(NOT) ?? (!name && scanner.take(MINUS))) {
      return { type: 'not', child: this.#nested(() => this.#clause(name)) }
    }
    if (name || scanner.peek(OPEN)) return this.#values(name)

    const { position } = scanner
    const text = scanner.take(NAME)?.[1]
    if (text === undefined)
      return { type: 'search', value: scanner.term(WORD, 'a field, a word or "("') }

    const target = scanner.peek(OPEN) && !scanner.peek(ANY_VALUE) && this.#targetOf(text)
    return target ? this.#related({ text, position }, target) : this.#values({ text, position })
  }

  #targetOf(path: string): RelatedModel | undefined {
    return path.split('.').reduce((model, name) => model?.relations.get(name)?.target, this.#model)
  }

  #related(name: Term, target: RelatedModel): FilterNode {
    const outer = this.#model
    this.#model = target
    const child = this.#group()
    this.#model = outer
    return { type: 'related', name, child }
  }

  #values(name?: Term): FilterNode {
    const scanner = this.#scanner
    if (!name || scanner.peek(OPEN)) return this.#group(name)
    if (name.text === '_exists_') return { type: 'exists', name: scanner.term(WORD, 'a field') }
    if (scanner.peek(/[[{]/y)) return this.#range(name)

    const operator = scanner.take(COMPARISON)?.[0] as Operator | undefined
    const value = scanner.term(WORD, 'a value')
    if (operator) return { type: 'range', name, bounds: [{ operator, value }] }
    return value.pattern === '%' ? { type: 'exists', name } : { type: 'match', name, value }
  }

  #group(name?: Term): FilterNode {
    this.#scanner.take(OPEN)
    const node = this.#nested(() => this.#or(name))
    this.#scanner.expect(CLOSE, '")"')
    return node
  }

  #range(name: Term): FilterNode {
    const scanner = this.#scanner
    const [opening] = scanner.take(/[[{]/y)!
    const from = scanner.term(RANGE_WORD, 'a value or *')
    scanner.expect(/TO(?=[\s"]|$)/y, 'TO')
    const to = scanner.term(RANGE_WORD, 'a value or *')
    const [closing] = scanner.expect(/[\]}]/y, '"]" or "}"')

    const bounds: Bound[] = [
      { operator: opening === '[' ? '>=' : '>', value: from },
      { operator: closing === ']' ? '<=' : '<', value: to },
    ]
    return { type: 'range', name, bounds: bounds.filter(({ value }) => value.pattern !== '%') }
  }

  #nested(parse: () => FilterNode): FilterNode {
    const problem = (max: number) => t('queries.filterDepth', { max })
    checkLimit('filterDepth', ++this.#depth, problem)
    const node = parse()
    this.#depth--
    return node
  }
}
