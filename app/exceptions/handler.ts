import { ExceptionHandler } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import { statusPages } from 'adonis-anemone/views'

export default class HttpExceptionHandler extends ExceptionHandler {
  protected debug = app.inDev
  protected renderStatusPages = true
  protected statusPages = statusPages()
}
