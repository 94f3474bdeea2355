import { t } from '../../i18n/index.js'
import { and, escapeLike, FALSE, or, type Sql, sql, TRUE } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { checkDepth, quoted } from '../input_checks.js'
import { KINDS } from '../kinds/data_types.js'
import type { Comparison } from '../kinds/stored_form.js'
import { isDay } from '../kinds/time.js'
import type { FieldValues } from '../query/field_values.js'
import { parseValue } from '../query/keys.js'
import { type Path, negate, reaches, resolvePath } from '../query/paths.js'
import type { Table } from '../query/tables.js'
import type { TimeZone } from '../query/time_zone.js'
import { wrongName } from '../query/wrong_name.js'
import { Comparer, type Operand } from './comparisons.js'
import { JsonConditions } from './json_conditions.js'
import type { Bound, FilterNode } from './parser.js'
import type { ErrorFactory, Term } from './scanner.js'

const USES: Record<Comparison, string> = {
  equality: 'compared with a value',
  order: 'compared with a range',
  text: 'matched with a pattern',
  sum: 'added up',
}

interface FilterContext {
  caller: Caller
  zone: TimeZone
  values: FieldValues
}

/** Compiles a parsed filter to an SQL condition on the fields that the caller may query. */
export class FilterCompiler {
  #caller: Caller
  #table: Table
  #context: FilterContext
  #toError: ErrorFactory
  /** The relations that lead to the table, inside a group such as `lines:(…)`. */
  #outer: string[] = []

  constructor(context: FilterContext, table: Table, toError: ErrorFactory) {
    this.#context = context
    this.#caller = context.caller
    this.#table = table
    this.#toError = toError
  }

  async compile(node: FilterNode): Promise<Sql> {
    switch (node.type) {
      case 'and':
        return and(await this.#each(node.children))
      case 'or':
        return or(await this.#each(node.children))
      case 'not':
        return negate(await this.compile(node.child), this.#table.dialect)
      case 'search':
        return this.#search(node.value)
      case 'exists':
        return this.#test(node.name, [])
      case 'match':
        return this.#test(node.name, [{ operator: '=', value: node.value }])
      case 'range':
        return this.#test(node.name, node.bounds)
      case 'related':
        return this.#related(node.name, node.child)
    }
  }

  /** The condition that the named field equals any of the values, however many there are. */
  async equalsAny(name: Term, values: Term[]): Promise<Sql> {
    if (values.length === 0) return FALSE
    const path = await this.#resolve(name, true)
    if (JsonConditions.applyTo(path)) return reaches(path, await this.#json(path).equalsAny(values))

    const field = path.field!
    const operands = values.map((term) => this.#operand(field, term, ['equality']))
    const value = await this.#context.values.inSql(path.table, field)
    return reaches(
      path,
      this.#comparing(field, value, name, (comparer) => comparer.equalsAny(operands))
    )
  }

  /** The condition that one related row meets the whole of a filter. */
  async #related(name: Term, filter: FilterNode): Promise<Sql> {
    const path = await this.#resolve(name, false)
    const inner = new FilterCompiler(this.#context, path.table, this.#toError)
    inner.#outer = this.#relationsTo(path)
    return reaches(path, await inner.compile(filter))
  }

  async #each(nodes: FilterNode[]): Promise<Sql[]> {
    const conditions = []
    for (const node of nodes) conditions.push(await this.compile(node))
    return conditions
  }

  async #search({ text, pattern = escapeLike(text) }: Term): Promise<Sql> {
    const table = this.#table
    const access = this.#caller.access(table.model)
    const matches = []
    for (const field of table.model.storedFields) {
      const isText = field.kind === 'string' && field.type.format !== 'uuid'
      if (!isText || !table.shows(field) || !(await access.query(field))) continue
      if (field.supports('text'))
        matches.push(table.dialect.like(table.column(field.column), `%${pattern}%`))
    }
    return or(matches)
  }

  /** The condition that the named field has a value within all of the bounds. */
  async #test(name: Term, bounds: Bound[]): Promise<Sql> {
    const path = await this.#resolve(name, bounds.length > 0)
    const { field } = path
    if (!field) return reaches(path, TRUE)
    if (JsonConditions.applyTo(path) && (field.kind !== 'array' || bounds.length > 0))
      return reaches(path, await this.#json(path).within(bounds))

    const value = await this.#context.values.inSql(path.table, field)
    if (bounds.length > 0)
      return reaches(path, and(bounds.map((bound) => this.#bound(field, value, bound))))
    if (field.nullable && field.storedForm?.hidesNull) {
      throw this.#unsupported(field, 'tested for a value', name)
    }
    return reaches(path, sql`${value} is not null`)
  }

  #json(path: Path): JsonConditions {
    return new JsonConditions(this.#caller, path, this.#toError)
  }

  #relationsTo({ steps }: Path): string[] {
    return [...this.#outer, ...steps.map(({ relation }) => relation.name)]
  }

  async #resolve(name: Term, needsField: boolean): Promise<Path> {
    const path = await resolvePath(this.#caller, this.#table, name.text)
    if (path && (path.field || !needsField)) {
      const relations = this.#relationsTo(path)
      checkDepth(relations.length, relations.join('.'))
      return path
    }
    const problem = t('errors.filterField', { name: quoted(name.text) })
    throw wrongName(this.#toError(problem, name.position), this.#table.model, name.text)
  }

  #bound(field: Field, value: Sql, { operator, value: term }: Bound): Sql {
    if (term.pattern !== undefined && field.kind === 'string' && operator === '=') {
      this.#require(field, 'text', term)
      return this.#caller.dialect.like(value, term.pattern)
    }
    const operand = this.#operand(
      field,
      term,
      operator === '=' ? ['equality'] : ['equality', 'order']
    )
    return this.#comparing(field, value, term, (comparer) => comparer.compare(operator, operand))
  }

  #operand(field: Field, term: Term, needs: Comparison[]): Operand {
    for (const comparison of needs) this.#require(field, comparison, term)
    const text = term.time ? String(field.toJson(term.time)) : term.text
    if (field.kind === 'dateTime' && isDay(text)) this.#require(field, 'order', term)

    const value = parseValue(field, text)
    if (value !== undefined) return { value, text }

    const expected = field.type.format === 'uuid' ? 'a UUID' : KINDS[field.kind].expected
    const problem = t('errors.filterValue', { expected, field: field.name, found: quoted(text) })
    throw this.#toError(problem, term.position)
  }

  /** A field's own `prepare` may refuse a value, which is the caller's mistake. */
  #comparing(
    field: Field,
    value: Sql,
    { position }: Term,
    compare: (comparer: Comparer) => Sql
  ): Sql {
    try {
      return compare(new Comparer(field, value, this.#caller.dialect, this.#context.zone))
    } catch (cause) {
      if (!field.storedForm) throw cause
      const error = this.#toError(t('queries.cannotHold', { field: field.name }), position)
      throw Object.assign(error, { cause })
    }
  }

  #require(field: Field, comparison: Comparison, term: Term): void {
    if (field.supports(comparison)) return
    if (field.storedForm) throw this.#unsupported(field, USES[comparison], term)
    const problem = t('queries.onlyExists', { field: field.name })
    throw this.#toError(problem, term.position)
  }

  #unsupported({ name }: Field, use: string, { position }: Term): Error {
    return this.#toError(t('queries.storedForm', { field: name, use }), position)
  }
}
