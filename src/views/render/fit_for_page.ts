import app from '@adonisjs/core/services/app'

/** An error as a component may see it. In production neither it nor its causes have a stack. */
export function fitForPage<Failure extends object>(error: Failure): Failure {
  if (!app.inProduction) return error

  return new Proxy(error, {
    get(target, key) {
      if (key === 'stack') return undefined

      const value: unknown = Reflect.get(target, key)
      if (value instanceof Error) return fitForPage(value)
      // A method could not reach the error's private fields through the proxy.
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value
    },
  })
}
