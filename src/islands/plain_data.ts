import { encode } from '../client/islands/wire.js'
import { E_NOT_PLAIN_DATA } from './errors.js'

const PLAIN_CLASSES = ['Object', 'Array', 'Map', 'Set']

/** Encodes a value for the browser. Only plain data goes, so no hidden field can ride along. */
export function encodeForBrowser(value: unknown, path: string): string {
  return encode(value, path, (refused, at) => {
    throw new E_NOT_PLAIN_DATA([at, ...explain(refused)])
  })
}

function explain(value: unknown): [what: string, fix: string] {
  if (typeof value === 'function') {
    return ['a function', 'Define it in the island, or make it a server action']
  }
  if (typeof value !== 'object' || value === null) return [`a ${typeof value}`, 'Send a string']
  if ('$attributes' in value) {
    return ['a Lucid model', 'Send a record from resource(Model, ctx), or pick the fields']
  }
  if ('isLuxonDateTime' in value) return ['a Luxon DateTime', 'Call toJSDate() or toISO()']
  if (value instanceof Promise) return ['a promise', 'Await it first']

  const className = value.constructor?.name ?? 'Object'
  return PLAIN_CLASSES.includes(className)
    ? ['a part of itself, or inherits from another object', 'Send a plain copy']
    : [`an instance of ${className}`, 'Send plain objects, arrays, dates, maps or sets']
}
