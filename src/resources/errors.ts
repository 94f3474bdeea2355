import { type FieldError, ResourceError } from '../http/errors.js'
import { t } from '../i18n/index.js'

/**
 * A filter has a syntax error, an unknown field or a value of the wrong type.
 * @example throw new errors.E_INVALID_FILTER('expected a value', 7)
 */
export class E_INVALID_FILTER extends ResourceError {
  static status = 400
  static code = 'E_INVALID_FILTER'

  /** @param position The offset of the error in the filter, from 0. */
  constructor(problem: string, position: number) {
    super(t('errors.filter', { position, problem }))
    this.extensions.position = position
  }
}

/**
 * A request exceeds one of the configured `limits`.
 * @example throw new errors.E_LIMIT_EXCEEDED('perPage must be at most 100', 'maxPerPage')
 */
export class E_LIMIT_EXCEEDED extends ResourceError {
  static status = 400
  static code = 'E_LIMIT_EXCEEDED'

  /** @param limit The limit's name in `config/anemone.ts`. */
  constructor(problem: string, limit: string) {
    super(`${problem} (limits.${limit})`)
    this.extensions.limit = limit
  }
}

/**
 * An access rule refused a guest.
 * @example throw new errors.E_UNAUTHENTICATED('Sign in to vote')
 */
export class E_UNAUTHENTICATED extends ResourceError {
  static status = 401
  static code = 'E_UNAUTHENTICATED'
}

/**
 * An access rule or a scope refused the caller.
 * @example throw new errors.E_FORBIDDEN('You may not close this ticket')
 */
export class E_FORBIDDEN extends ResourceError {
  static status = 403
  static code = 'E_FORBIDDEN'
}

/**
 * `narrowAccess` has removed this access from the request.
 * @example if (error instanceof errors.E_ACCESS_NARROWED) return showMaintenancePage()
 */
export class E_ACCESS_NARROWED extends ResourceError {
  static status = 403
  static code = 'E_ACCESS_NARROWED'
}

/**
 * The record does not exist, or is outside the caller's scope.
 * @example if (error instanceof errors.E_RECORD_NOT_FOUND) return null
 */
export class E_RECORD_NOT_FOUND extends ResourceError {
  static status = 404
  static code = 'E_RECORD_NOT_FOUND'
}

/**
 * A write violates a unique index. `errors` names the fields.
 * @example if (error instanceof errors.E_UNIQUE_VIOLATION) return error.errors
 */
export class E_UNIQUE_VIOLATION extends ResourceError {
  static status = 409
  static code = 'E_UNIQUE_VIOLATION'
}

/**
 * Other records depend on this one, or it refers to one that does not exist.
 * @example if (error instanceof errors.E_FOREIGN_KEY_VIOLATION) return 'Still in use'
 */
export class E_FOREIGN_KEY_VIOLATION extends ResourceError {
  static status = 409
  static code = 'E_FOREIGN_KEY_VIOLATION'
}

/**
 * The database aborted the write because of a concurrent one. It can be retried.
 * @example if (error instanceof errors.E_WRITE_CONFLICT) return retry()
 */
export class E_WRITE_CONFLICT extends ResourceError {
  static status = 409
  static code = 'E_WRITE_CONFLICT'
}

/**
 * Several rows have this key: their times differ by less than a millisecond, or it is not unique.
 * @example if (error instanceof errors.E_AMBIGUOUS_KEY) return 'Change this row with Lucid'
 */
export class E_AMBIGUOUS_KEY extends ResourceError {
  static status = 409
  static code = 'E_AMBIGUOUS_KEY'
}

/**
 * The record is not in a state in which the action can run: its `when` is false.
 * @example if (error instanceof errors.E_ACTION_UNAVAILABLE) return 'It has been sent already'
 */
export class E_ACTION_UNAVAILABLE extends ResourceError {
  static status = 409
  static code = 'E_ACTION_UNAVAILABLE'
}

/**
 * The record no longer has the `version` that the write was given.
 * @example if (error instanceof errors.E_STALE_VERSION) return tickets.read(id)
 */
export class E_STALE_VERSION extends ResourceError {
  static status = 412
  static code = 'E_STALE_VERSION'
}

/**
 * The data of a write is invalid. `errors` has an entry for each problem.
 * @example throw new errors.E_VALIDATION_ERROR([{ field: 'age', rule: 'min', message: 'Too low' }])
 */
export class E_VALIDATION_ERROR extends ResourceError {
  static status = 422
  static code = 'E_VALIDATION_ERROR'

  declare readonly errors: FieldError[]

  constructor(errors: FieldError[], options?: ErrorOptions) {
    super(errors.map(({ message }) => message).join('; '), { ...options, errors })
  }

  /** The name under which AdonisJS's exception handler and session look for the errors. */
  get messages(): FieldError[] {
    return this.errors
  }
}
