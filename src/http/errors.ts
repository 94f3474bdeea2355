import { Exception } from '@adonisjs/core/exceptions'

/** What is wrong with one field of a record. */
export interface FieldError {
  field: string
  rule: string
  message: string
}

/**
 * The base class of the errors that reject a request. Its message is safe to show to the caller.
 * @example if (error instanceof errors.ResourceError) console.log(error.code, error.errors)
 */
export class ResourceError extends Exception {
  /** The invalid fields, if any. */
  readonly errors?: FieldError[]
  /** Extra members of the problem details, such as the `index` of a failed batch operation. */
  readonly extensions: Record<string, unknown> = {}

  constructor(
    message: string,
    { errors, ...options }: ErrorOptions & { errors?: FieldError[] } = {}
  ) {
    super(message, options)
    this.errors = errors
  }
}

/**
 * A query parameter is malformed, or names an unknown field.
 * @example throw new errors.E_INVALID_QUERY('page must be a number')
 */
export class E_INVALID_QUERY extends ResourceError {
  static status = 400
  static code = 'E_INVALID_QUERY'
}

/**
 * The request body is malformed or incomplete.
 * @example throw new errors.E_INVALID_BODY('The body must be a JSON object')
 */
export class E_INVALID_BODY extends ResourceError {
  static status = 400
  static code = 'E_INVALID_BODY'
}

/**
 * A request header has an invalid value.
 * @example throw new errors.E_INVALID_HEADER('X-Tenant must not be empty')
 */
export class E_INVALID_HEADER extends ResourceError {
  static status = 400
  static code = 'E_INVALID_HEADER'
}

/**
 * The resource has no route for this method or action.
 * @example throw new errors.E_METHOD_NOT_ALLOWED('Invoices cannot be deleted')
 */
export class E_METHOD_NOT_ALLOWED extends ResourceError {
  static status = 405
  static code = 'E_METHOD_NOT_ALLOWED'
}

/**
 * The request's `If-Match` or `If-None-Match` is false. For a stale write, see `E_STALE_VERSION`.
 * @example if (error instanceof errors.E_PRECONDITION_FAILED) console.log(error.message)
 */
export class E_PRECONDITION_FAILED extends ResourceError {
  static status = 412
  static code = 'E_PRECONDITION_FAILED'
}

/**
 * The body exceeds `limits.jsonBytes` or `limits.csvBytes`.
 * @example if (error instanceof errors.E_BODY_TOO_LARGE) console.log(error.message)
 */
export class E_BODY_TOO_LARGE extends ResourceError {
  static status = 413
  static code = 'E_BODY_TOO_LARGE'
}

/**
 * The `Range` of a download lies outside the file.
 * @example if (error instanceof errors.E_RANGE_NOT_SATISFIABLE) console.log(error.message)
 */
export class E_RANGE_NOT_SATISFIABLE extends ResourceError {
  static status = 416
  static code = 'E_RANGE_NOT_SATISFIABLE'
}

/**
 * The route does not accept this content type, charset or compression.
 * @example throw new errors.E_UNSUPPORTED_MEDIA_TYPE('Send the body as text/csv')
 */
export class E_UNSUPPORTED_MEDIA_TYPE extends ResourceError {
  static status = 415
  static code = 'E_UNSUPPORTED_MEDIA_TYPE'
}

/**
 * The `Idempotency-Key` was already used with a different URL or body.
 * @example if (error instanceof errors.E_IDEMPOTENCY_KEY_REUSED) console.log(error.message)
 */
export class E_IDEMPOTENCY_KEY_REUSED extends ResourceError {
  static status = 422
  static code = 'E_IDEMPOTENCY_KEY_REUSED'
}

/**
 * The request has an `Idempotency-Key`, but the table for the keys has not been migrated.
 * @example if (error instanceof errors.E_IDEMPOTENCY_UNAVAILABLE) console.log(error.message)
 */
export class E_IDEMPOTENCY_UNAVAILABLE extends ResourceError {
  static status = 501
  static code = 'E_IDEMPOTENCY_UNAVAILABLE'
}

/**
 * The database refused a statement, because the connection's role lacks a privilege or may not write.
 * @example if (error instanceof errors.E_DATABASE_DENIED) console.log(error.cause)
 */
export class E_DATABASE_DENIED extends ResourceError {
  static status = 403
  static code = 'E_DATABASE_DENIED'
}

/**
 * The database cannot be reached. The response has a `Retry-After` header.
 * @example if (error instanceof errors.E_DATABASE_UNAVAILABLE) console.log(error.message)
 */
export class E_DATABASE_UNAVAILABLE extends ResourceError {
  static status = 503
  static code = 'E_DATABASE_UNAVAILABLE'
}
