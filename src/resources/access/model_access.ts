import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import type { ActionDescription } from '../action_description.js'
import { describeAggregate } from '../aggregate_description.js'
import type { OperationName, RuleName } from '../declarations/options.js'
import { E_ACCESS_NARROWED, E_FORBIDDEN, E_UNAUTHENTICATED } from '../errors.js'
import type { Field } from '../field.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { nameInError } from '../titles.js'
import { type AccessFilter, allOf, anyOf, userOf } from './filters.js'
import { supports, unsupportedError } from './read_only.js'
import { both, dependsOnRow, evaluate, type Verdict } from './verdict.js'

export type AccessKind = 'read' | 'write'

/** Returns `false`, or the error to throw, to remove the access. */
type Narrowing = (model: ModelDescription, access: AccessKind) => boolean | Error

/** Stored on the context itself, so that a context derived from it inherits the narrowings. */
const NARROWINGS = Symbol('narrowings')

const narrowingsOf = (ctx: HttpContext): Narrowing[] => Reflect.get(ctx, NARROWINGS) ?? []

/**
 * Removes access to models for the rest of one request, including through relations. It never
 * grants access.
 *
 * @example
 * if (inMaintenance) narrowAccess(ctx, (_model, access) => access === 'read')
 */
export function narrowAccess(ctx: HttpContext, allows: Narrowing): void {
  Reflect.set(ctx, NARROWINGS, [...narrowingsOf(ctx), allows])
}

/** The operation whose rules apply to the target of a relation. */
export const operationThrough = (relation: Relation): OperationName =>
  relation.many ? 'list' : 'read'

/** One model's rules for one caller. Each rule is evaluated without a row at most once. */
export class ModelAccess {
  #ctx: HttpContext
  #model: ModelDescription
  #parent?: ModelAccess
  #accessTo: (model: ModelDescription) => ModelAccess
  #verdicts = {
    any: new Map<AccessFilter[], Promise<Verdict>>(),
    all: new Map<AccessFilter[], Promise<Verdict>>(),
  }

  constructor(
    ctx: HttpContext,
    model: ModelDescription,
    accessTo: (model: ModelDescription) => ModelAccess
  ) {
    this.#ctx = ctx
    this.#model = model
    this.#accessTo = accessTo
    this.#parent = model.parent && accessTo(model.parent.target)
  }

  /** The verdict of the model's own rules, ignoring `narrowAccess`. */
  rules(operation: RuleName): Promise<Verdict> {
    const model = this.#model
    const filters = supports(model, operation)
      ? model.options.accessControlFilters?.[operation]
      : []
    return this.#decide(operation, filters, !['list', 'read', 'create'].includes(operation))
  }

  /** An action has rules of its own, and needs the same access as an update. */
  async run({ name, declaration, isStatic }: ActionDescription): Promise<Verdict> {
    if (this.narrowingError('update')) return false
    return this.#decide(name, declaration.accessControlFilters, !isStatic)
  }

  async operation(operation: RuleName): Promise<Verdict> {
    return !this.narrowingError(operation) && this.rules(operation)
  }

  /** The error to throw if `narrowAccess` has removed this operation from the request. */
  narrowingError(operation: RuleName | 'run'): Error | undefined {
    const access = ['list', 'read', 'history'].includes(operation) ? 'read' : 'write'
    for (const allows of narrowingsOf(this.#ctx)) {
      const answer = allows(this.#model, access)
      if (answer instanceof Error) return answer
      if (!answer) {
        return new E_ACCESS_NARROWED(
          t('errors.narrowed', { access, model: nameInError(this.#model) })
        )
      }
    }
    return undefined
  }

  /** Throws unless the caller may perform the operation on at least some rows. */
  async require(operation: RuleName): Promise<void> {
    if (!(await this.operation(operation))) throw this.refusal(operation)
  }

  get isGuest(): boolean {
    return 'auth' in this.#ctx && !userOf(this.#ctx)
  }

  refusal(operation: RuleName | 'run', what = `${operation} ${this.#model.name}`): Error {
    if (!supports(this.#model, operation)) return unsupportedError(this.#model, operation)
    const narrowed = this.narrowingError(operation)
    if (narrowed) return narrowed
    return this.isGuest
      ? new E_UNAUTHENTICATED(t('errors.signIn', { what }))
      : new E_FORBIDDEN(t('errors.forbidden', { what }))
  }

  read(field: Field): Verdict | Promise<Verdict> {
    if (field.isAggregate) return this.#readAggregate(field)
    return !field.writeOnly && this.#evaluate('any', field.declaration.readAccessControlFilters)
  }

  write(field: Field): Verdict | Promise<Verdict> {
    return !field.readOnly && this.#evaluate('any', field.declaration.writeAccessControlFilters)
  }

  /** Whether the field may be filtered, sorted, searched, grouped and aggregated. */
  async query(field: Field): Promise<boolean> {
    return field.queryable && (await this.read(field)) === true
  }

  /** A relation reveals its foreign key, so that field's read rule applies too. */
  async follow({ kind, declaration, linkFields }: Relation): Promise<Verdict> {
    const filters = declaration.readAccessControlFilters
    const own = await this.#evaluate('all', filters)
    let key: Verdict = true
    for (const { declaration: field } of linkFields)
      key = both(key, await this.#evaluate('any', field.readAccessControlFilters))
    if (kind === 'belongsTo' || !dependsOnRow(key)) return both(own, key)

    // The key's rule needs each related row, so it cannot be applied to a page or a total in SQL.
    return Boolean(filters?.length) && own
  }

  /** A query through a relation reveals its foreign key, which must therefore be queryable. */
  async queryThrough(relation: Relation): Promise<boolean> {
    const target = this.#accessTo(relation.target)
    if ((await this.follow(relation)) !== true) return false
    for (const field of relation.linkFields) {
      const holder = relation.kind === 'belongsTo' ? this : target
      if (field.isPublic && !(await holder.query(field))) return false
    }
    return (await target.operation(operationThrough(relation))) === true
  }

  set(relation: Relation): Verdict | Promise<Verdict> {
    const { pivot, isNested, declaration } = relation
    return (
      Boolean(pivot || isNested) && this.#evaluate('all', declaration.writeAccessControlFilters)
    )
  }

  async #decide(name: string, filters: AccessFilter[] = [], hasRow: boolean): Promise<Verdict> {
    if (filters.length === 0) return false
    const parent = this.#parent
    if (parent && !(await parent.rules('read')) && !(await parent.rules('list'))) return false

    const verdict = await this.#evaluate('all', filters)
    if (!dependsOnRow(verdict) || hasRow) return verdict
    this.#ctx.logger.warn(
      `${this.#model.name}: a "${name}" filter is given no row, so one that looks at it refuses. Use scope or writeScope`
    )
    return false
  }

  /** An aggregate tells no more than the caller could find out with queries of their own. */
  async #readAggregate(aggregate: Field): Promise<Verdict> {
    const { relations, fields } = describeAggregate(this.#model, aggregate).sources
    for (const relation of relations)
      if (!(await this.#accessTo(relation.owner).queryThrough(relation))) return false
    for (const { model, field } of fields)
      if (!(await this.#accessTo(model).query(field))) return false
    return this.#evaluate('any', aggregate.declaration.readAccessControlFilters)
  }

  #evaluate(mode: 'any' | 'all', filters: AccessFilter[] | undefined): true | Promise<Verdict> {
    if (!filters?.length) return true

    let verdict = this.#verdicts[mode].get(filters)
    if (!verdict) {
      verdict = evaluate(mode === 'any' ? anyOf(...filters) : allOf(...filters), this.#ctx)
      this.#verdicts[mode].set(filters, verdict)
    }
    return verdict
  }
}
