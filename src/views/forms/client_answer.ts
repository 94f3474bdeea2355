import type { HttpContext } from '@adonisjs/core/http'

/** Whether Anemone's client sent this post, and so can apply an answer to the standing page. */
export function isFromClient({ request }: HttpContext): boolean {
  return request.header('x-anemone-client') === '1'
}

export function sendToClient({ response }: HttpContext, status: number, answer: object): void {
  response
    .status(status)
    .header('Content-Type', 'application/vnd.anemone.form+json')
    .send(JSON.stringify(answer))
}
