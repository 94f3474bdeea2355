import { ResourceError } from '../resources/errors.js'

export class E_INVALID_BODY extends ResourceError {
  static status = 400
  static code = 'E_INVALID_BODY'
}

export class E_INVALID_HEADER extends ResourceError {
  static status = 400
  static code = 'E_INVALID_HEADER'
}

export class E_METHOD_NOT_ALLOWED extends ResourceError {
  static status = 405
  static code = 'E_METHOD_NOT_ALLOWED'
}

export class E_BODY_TOO_LARGE extends ResourceError {
  static status = 413
  static code = 'E_BODY_TOO_LARGE'
}

export class E_UNSUPPORTED_MEDIA_TYPE extends ResourceError {
  static status = 415
  static code = 'E_UNSUPPORTED_MEDIA_TYPE'
}

export class E_IDEMPOTENCY_KEY_REUSED extends ResourceError {
  static status = 422
  static code = 'E_IDEMPOTENCY_KEY_REUSED'
}

export class E_IDEMPOTENCY_UNAVAILABLE extends ResourceError {
  static status = 501
  static code = 'E_IDEMPOTENCY_UNAVAILABLE'
}
