import type { HttpContext } from '@adonisjs/core/http'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { type Dialect, dialectOf, type Row, select, type Sql } from '../lucid/index.js'
import { ModelAccess } from './access/model_access.js'
import type { ModelDescription } from './model_description.js'
import { Validator } from './operations/validator.js'
import { Tables } from './query/tables.js'

/** The request and the connection of one operation. Caches the results of rules and scopes. */
export class Caller {
  readonly dialect: Dialect
  readonly tables: Tables
  #access = new Map<ModelDescription, ModelAccess>()
  #validators: Partial<Record<'create' | 'update', Validator>> = {}

  constructor(
    readonly ctx: HttpContext,
    readonly client: QueryClientContract
  ) {
    this.dialect = dialectOf(client)
    this.tables = new Tables(ctx, client)
  }

  access(model: ModelDescription): ModelAccess {
    let access = this.#access.get(model)
    if (!access) {
      access = new ModelAccess(this.ctx, model, (other) => this.access(other))
      this.#access.set(model, access)
    }
    return access
  }

  /** Shared by all writes of the operation, since it caches the schemas. */
  validator(operation: 'create' | 'update'): Validator {
    return (this.#validators[operation] ??= new Validator(this.ctx, operation))
  }

  /** Clears the cached verdicts, since a rule that runs a query may change after a write. */
  forgetVerdicts(): void {
    this.#access.clear()
  }

  select(query: Sql): Promise<Row[]> {
    return select(this.client, query)
  }
}

const shared = new WeakMap<HttpContext, Map<string, Caller>>()

/** One for all of a request's reads on a connection. A transaction may have written, so it gets its own. */
export function sharedCaller(ctx: HttpContext, client: QueryClientContract): Caller {
  if (client.isTransaction) return new Caller(ctx, client)

  const callers = shared.get(ctx) ?? new Map<string, Caller>()
  shared.set(ctx, callers)
  const key = `${client.connectionName} ${client.mode}`
  if (!callers.has(key)) callers.set(key, new Caller(ctx, client))
  return callers.get(key)!
}
