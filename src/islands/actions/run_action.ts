import type { HttpContext } from '@adonisjs/core/http'
import Joi from 'joi'
import { E_INVALID_BODY } from '../../api/errors.js'
import { decode } from '../../client/islands/wire.js'
import { encodeForBrowser } from '../plain_data.js'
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
  const body = request.raw()!
  const input = await (action.input ?? NO_INPUT).validateAsync(readInput(body), {
    abortEarly: body.length > FULLY_REPORTED_CHARACTERS,
    errors: { wrap: { label: false } },
  })

  const result = await action.run(input, ctx)
  if (result === undefined) return void response.safeStatus(204)
  response.type('json').send(encodeForBrowser(result, `${name}'s result`))
}

function readInput(body: string): object {
  try {
    // Joi lets `undefined` through, and takes a date or a map for an object.
    const input = decode<object>(body)
    if (Object.getPrototypeOf(input) === Object.prototype) return input
  } catch (cause) {
    throw new E_INVALID_BODY('A value in the body does not fit its "$type"', { cause })
  }
  throw new E_INVALID_BODY('The body must be a JSON object')
}
