import type { HttpContext } from '@adonisjs/core/http'
import Joi from 'joi'
import { encode } from '../plain_data.js'
import type { Action } from './define_actions.js'

const NO_INPUT = Joi.object({})

/** Past this size only the first fault is reported: a long array could have one in every item. */
const FULLY_REPORTED_CHARACTERS = 20_000

/** Validates the request's input, runs the action and answers with its result. */
export async function runAction(
  name: string,
  action: Action<unknown>,
  ctx: HttpContext
): Promise<void> {
  const { request, response } = ctx
  const input = await (action.input ?? NO_INPUT).validateAsync(request.body(), {
    abortEarly: request.raw()!.length > FULLY_REPORTED_CHARACTERS,
    errors: { wrap: { label: false } },
  })

  const result = await action.run(input, ctx)
  if (result === undefined) return void response.safeStatus(204)
  response.type('json').send(encode(result, `${name}'s result`))
}
