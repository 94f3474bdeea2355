import { createError, Exception } from '@adonisjs/core/exceptions'

/** One thing that is wrong with a form. An empty `field` stands for the form as a whole. */
export interface FieldError {
  field: string
  rule?: string
  message: string
}

/**
 * Has the code and the `messages` of a VineJS failure, so AdonisJS knows how to answer it where no
 * `<Form>` is involved: as JSON, or with a redirect back.
 */
export const E_INVALID_FORM = class InvalidForm extends Exception {
  static status = 422
  static code = 'E_VALIDATION_ERROR'

  constructor(readonly messages: FieldError[]) {
    super(`The form was refused: ${messages.map(({ message }) => message).join('; ')}`)
  }
}

export const E_METHOD_SPOOFING_DISABLED = createError<[method: string]>(
  'A browser cannot send <Form method="%s">. Set "allowMethodSpoofing: true" in config/app.ts',
  'E_METHOD_SPOOFING_DISABLED',
  500
)
