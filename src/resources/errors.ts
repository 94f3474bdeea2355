import { Exception } from '@adonisjs/core/exceptions'

/** What is wrong with one field of a record. */
export interface FieldError {
  field: string
  rule: string
  message: string
}

interface Details extends ErrorOptions {
  errors?: FieldError[]
}

/** An operation's refusal. Its message is written for the caller, and is safe to show them. */
export class ResourceError extends Exception {
  /** The fields at fault, if any. */
  readonly errors?: FieldError[]
  /** Further members of its JSON form, such as the `index` of a batch's failed operation. */
  readonly extensions: Record<string, unknown> = {}

  constructor(message: string, { errors, ...options }: Details = {}) {
    super(message, options)
    this.errors = errors
  }
}

export class E_INVALID_QUERY extends ResourceError {
  static status = 400
  static code = 'E_INVALID_QUERY'
}

export class E_INVALID_FILTER extends ResourceError {
  static status = 400
  static code = 'E_INVALID_FILTER'

  /** @param position Where in the filter the fault is, counting from 0. */
  constructor(problem: string, position: number) {
    super(`Invalid filter at position ${position}: ${problem}`)
    this.extensions.position = position
  }
}

export class E_LIMIT_EXCEEDED extends ResourceError {
  static status = 400
  static code = 'E_LIMIT_EXCEEDED'

  /** @param limit The limit's name in `config/anemone.ts`. */
  constructor(problem: string, limit: string) {
    super(`${problem} (limits.${limit})`)
    this.extensions.limit = limit
  }
}

export class E_UNAUTHENTICATED extends ResourceError {
  static status = 401
  static code = 'E_UNAUTHENTICATED'
}

export class E_FORBIDDEN extends ResourceError {
  static status = 403
  static code = 'E_FORBIDDEN'
}

export class E_ACCESS_NARROWED extends ResourceError {
  static status = 403
  static code = 'E_ACCESS_NARROWED'
}

export class E_RECORD_NOT_FOUND extends ResourceError {
  static status = 404
  static code = 'E_RECORD_NOT_FOUND'
}

export class E_UNIQUE_VIOLATION extends ResourceError {
  static status = 409
  static code = 'E_UNIQUE_VIOLATION'
}

export class E_FOREIGN_KEY_VIOLATION extends ResourceError {
  static status = 409
  static code = 'E_FOREIGN_KEY_VIOLATION'
}

export class E_WRITE_CONFLICT extends ResourceError {
  static status = 409
  static code = 'E_WRITE_CONFLICT'
}

export class E_STALE_VERSION extends ResourceError {
  static status = 412
  static code = 'E_STALE_VERSION'
}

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

export class E_DATABASE_UNAVAILABLE extends ResourceError {
  static status = 503
  static code = 'E_DATABASE_UNAVAILABLE'
}

export class E_INVALID_DECLARATION extends Exception {
  static status = 500
  static code = 'E_INVALID_DECLARATION'

  /** @param subject The model or field at fault, such as `Ticket.title`. */
  constructor(subject: string, problem: string) {
    super(`${subject}: ${problem}`)
  }
}
