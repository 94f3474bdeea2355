import type { TurboGlobal } from '@hotwired/turbo'
import { fetchWithCsrf } from '../csrf.js'
import { translate } from '../translate.js'
import { decode } from './decode.js'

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
 * Why an action failed. Its message is safe to show to the user.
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

/**
 * How a call ended: with `data` or with `error`, never both.
 * @example const result: ActionResult<Card> = await board.move.try({ id: 7, status: 'done' })
 */
export type ActionResult<Output, Field extends string = string> =
  { data: Output; error?: undefined } | { data?: undefined; error: ActionError<Field> }

type Arguments<Input> = {} extends Input ? [input?: Input] : [input: Input]

export interface ActionCall<Input, Output> {
  /** Resolves with the action's result, or rejects with an `ActionError`. */
  (...input: Arguments<Input>): Promise<Output>
  /** Resolves either way, with the error's fields typed by the input. */
  try(...input: Arguments<Input>): Promise<ActionResult<Output, FieldOf<Input>>>
}

export type ActionCalls<Actions> = {
  readonly [Name in keyof Actions]: Actions[Name] extends {
    run(input: infer Input, ctx: never): infer Output
  }
    ? ActionCall<Input, Awaited<Output>>
    : never
}

/**
 * Calls the server actions that `router.actions` mounted at a path. Import them with
 * `import type`, so that only their types reach the browser.
 *
 * @example
 * const board = actions<typeof boardActions>('/actions/board')
 * await board.move({ id: 7, status: 'done' })
 */
export function actions<Actions>(path: string): ActionCalls<Actions> {
  return new Proxy({} as ActionCalls<Actions>, {
    get(_target, name) {
      // `await` looks for `then`, and must not be taken for a call.
      if (typeof name === 'symbol' || name === 'then') return undefined

      const attempt = (input = {}) => post(`${path.replace(/\/$/, '')}/${name}`, input)
      const call = async (input?: object) => {
        const { data, error } = await attempt(input)
        if (error) throw error
        return data
      }
      return Object.assign(call, { try: attempt })
    },
  })
}

async function post(url: string, input: object): Promise<ActionResult<unknown>> {
  const body = JSON.stringify(input)

  try {
    const response = await fetchWithCsrf(url, {
      method: 'POST',
      headers: { 'Accept': 'application/json', 'Content-Type': 'application/json' },
      redirect: 'manual',
      body,
    })
    if (!response.ok) return { error: await errorIn(response) }
    clearPageCache()
    return { data: response.status === 204 ? undefined : decode(await response.text()) }
  } catch {
    const detail = translate('The server could not be reached')
    return { error: new ActionError({ status: 0, code: 'E_ACTION_UNREACHABLE', detail }) }
  }
}

/** Back would start an island from the props that it had before the action. */
function clearPageCache(): void {
  const { Turbo } = globalThis as { Turbo?: TurboGlobal }
  Turbo?.cache.clear()
  Turbo?.cache.exemptPageFromCache()
}

/** A middleware or a proxy may respond in another format. Then only the status is used. */
async function errorIn(response: Response): Promise<ActionError> {
  if (response.headers.get('Content-Type')?.includes('problem+json')) {
    return new ActionError(await response.json())
  }
  const status = response.type === 'opaqueredirect' ? 302 : response.status
  const detail =
    status === 401
      ? translate('You are not signed in')
      : `${translate('The server answered')} ${status}`
  return new ActionError({ status, code: 'E_ACTION_REFUSED', detail })
}
