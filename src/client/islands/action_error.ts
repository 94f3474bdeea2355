/** The names at the top of an input, and the dotted paths below them. */
export type FieldOf<Input> = Input extends object
  ? {
      [Key in keyof Input & string]-?: NonNullable<Input[Key]> extends
        Date | string | number | boolean
        ? Key
        : Key | `${Key}.${string}`
    }[keyof Input & string]
  : never

export interface FieldError<Field extends string = string> {
  field: Field
  rule: string
  message: string
}

/** The members of an RFC 9457 problem that the browser uses. */
export interface ActionProblem<Field extends string = string> {
  status: number
  code: string
  detail: string
  errors?: FieldError<Field>[]
}

/**
 * Why an action failed. Its message is fit to show.
 *
 * @example
 * if (error instanceof ActionError && error.status === 403) notice.value = error.message
 */
export class ActionError<Field extends string = string> extends Error {
  name = 'ActionError'
  /** The HTTP status, or 0 if there was no answer. */
  readonly status: number
  readonly code: string
  /** Everything that was wrong with the input. */
  readonly errors: FieldError<Field>[]
  /** The first message for each field that was wrong. */
  readonly fields: Partial<Record<Field, string>> = {}

  constructor({ status, code, detail, errors = [] }: ActionProblem<Field>) {
    super(detail)
    this.status = status
    this.code = code
    this.errors = errors
    for (const { field, message } of errors) this.fields[field] ??= message
  }
}
