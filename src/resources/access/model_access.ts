import type { HttpContext } from '@adonisjs/core/http'
import type { Operation } from '../declarations/options.js'
import type { Field } from '../description/field.js'
import type { ModelDescription } from '../description/model.js'
import type { Relation } from '../description/relation.js'
import { E_FORBIDDEN, E_UNAUTHENTICATED } from '../errors.js'
import { allOf, anyOf, type ResourcefulAccessControlFilter as Filter, userOf } from './filters.js'
import { type AccessKind, narrowedAway } from './narrowing.js'
import { both, dependsOnRow, judge, type Verdict } from './verdict.js'

const accessFor = (operation: Operation): AccessKind =>
  operation === 'list' || operation === 'read' ? 'read' : 'write'

/** The operation whose rules guard the rows at the far end of a relation. */
export const operationThrough = (relation: Relation): Operation => (relation.many ? 'list' : 'read')

/** One model's rules as they apply to one caller. Each is asked without a row once at most. */
export class ModelAccess {
  #ctx: HttpContext
  #model: ModelDescription
  #verdicts = {
    any: new Map<Filter[], Promise<Verdict>>(),
    all: new Map<Filter[], Promise<Verdict>>(),
  }

  constructor(ctx: HttpContext, model: ModelDescription) {
    this.#ctx = ctx
    this.#model = model
  }

  /** Whether the model's rules let the user do this, whatever this request is narrowed to. */
  async rules(operation: Operation): Promise<Verdict> {
    const filters = this.#model.options.accessControlFilters?.[operation]
    if (!filters?.length) return false

    const verdict = await this.#judge('all', filters)
    if (!dependsOnRow(verdict) || operation === 'update' || operation === 'delete') return verdict
    this.#ctx.logger.warn(
      `${this.#model.name}: a "${operation}" filter is given no row, so one that looks at it refuses. Use scope or writeScope`
    )
    return false
  }

  async operation(operation: Operation): Promise<Verdict> {
    return !this.narrowedAway(operation) && this.rules(operation)
  }

  narrowedAway(operation: Operation): Error | undefined {
    return narrowedAway(this.#ctx, this.#model, accessFor(operation))
  }

  /** Throws unless the caller may do this to some row at least. */
  async require(operation: Operation): Promise<void> {
    if (!(await this.operation(operation))) throw this.refusal(operation)
  }

  get isGuest(): boolean {
    return 'auth' in this.#ctx && !userOf(this.#ctx)
  }

  refusal(operation: Operation, what = `${operation} ${this.#model.name}`): Error {
    const narrowed = this.narrowedAway(operation)
    if (narrowed) return narrowed
    return this.isGuest
      ? new E_UNAUTHENTICATED(`Sign in to ${what}`)
      : new E_FORBIDDEN(`You may not ${what}`)
  }

  read(field: Field): Verdict | Promise<Verdict> {
    return !field.writeOnly && this.#judge('any', field.declaration.readAccessControlFilters)
  }

  write(field: Field): Verdict | Promise<Verdict> {
    return !field.readOnly && this.#judge('any', field.declaration.writeAccessControlFilters)
  }

  /** Whether the field may be filtered, sorted, searched, grouped and aggregated. */
  async query(field: Field): Promise<boolean> {
    return field.queryable && (await this.read(field)) === true
  }

  /** The rows at the two ends tell what the foreign key holds, so its read rule applies too. */
  async follow({ kind, declaration, linkField }: Relation): Promise<Verdict> {
    const filters = declaration.readAccessControlFilters
    const own = await this.#judge('all', filters)
    const key = await this.#judge('any', linkField?.declaration.readAccessControlFilters)
    if (kind === 'belongsTo' || !dependsOnRow(key)) return both(own, key)

    // The key's rule wants each related row, which a page and its total cannot wait for.
    return Boolean(filters?.length) && own
  }

  set(relation: Relation): Verdict | Promise<Verdict> {
    const { kind, declaration } = relation
    return kind === 'manyToMany' && this.#judge('all', declaration.writeAccessControlFilters)
  }

  #judge(mode: 'any' | 'all', filters: Filter[] | undefined): true | Promise<Verdict> {
    if (!filters?.length) return true

    let verdict = this.#verdicts[mode].get(filters)
    if (!verdict) {
      verdict = judge(mode === 'any' ? anyOf(...filters) : allOf(...filters), this.#ctx)
      this.#verdicts[mode].set(filters, verdict)
    }
    return verdict
  }
}
