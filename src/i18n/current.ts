import { AsyncLocalStorage } from 'node:async_hooks'
import type { HttpContext } from '@adonisjs/core/http'
import { settings, singleton } from '../config/index.js'
import type { MessageKey } from './catalog.js'
import { Locale } from './locale.js'

/** Tags and zones may come from visitors, who can invent any number of them. */
const MAX_LOCALES = 200
const MAX_NAME_LENGTH = 200

class Locales {
  readonly plain = new Locale()
  #known = new Map<string, Locale>()

  /** An invalid tag counts as English, and an invalid zone as UTC. */
  get(tag: string | undefined, timeZone: string | undefined): Locale {
    if (tag && tag.length > MAX_NAME_LENGTH) tag = 'en'
    if (timeZone && timeZone.length > MAX_NAME_LENGTH) timeZone = 'UTC'

    const key = `${tag} ${timeZone}`
    if (!this.#known.has(key)) {
      if (this.#known.size === MAX_LOCALES) this.#known.clear()
      const validTag = tag === undefined ? tag : (attempt(() => new Locale(tag))?.tag ?? 'en')
      this.#known.set(key, attempt(() => new Locale(validTag, timeZone)) ?? new Locale(validTag))
    }
    return this.#known.get(key)!
  }
}

function attempt(make: () => Locale): Locale | undefined {
  try {
    return make()
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
  }
}

/** The locale with this tag and zone. */
export function localeFor(tag?: string, timeZone?: string): Locale {
  return singleton(Locales).get(tag, timeZone)
}

const chosen = new WeakMap<HttpContext, { user: unknown; locale: Locale }>()

/**
 * The language and zone that the settings `locale` and `timeZone` give for a request.
 * @example const { tag, timeZone } = localeOf(ctx)
 */
export function localeOf(ctx: HttpContext | undefined): Locale {
  const { locale: tagOf, timeZone: zoneOf } = settings()
  if (!ctx || !(tagOf || zoneOf)) return singleton(Locales).plain

  // The settings usually read the user, who may sign in after the first message.
  const user = (ctx as { auth?: { user?: unknown } }).auth?.user
  const known = chosen.get(ctx)
  if (known && known.user === user) return known.locale

  const locale = localeFor(tagOf && ask(tagOf, ctx), zoneOf && ask(zoneOf, ctx))
  chosen.set(ctx, { user, locale })
  return locale
}

/** An error page must still render, and may come before the middleware that a setting relies on. */
function ask(setting: (ctx: HttpContext) => unknown, ctx: HttpContext): string | undefined {
  try {
    const answer = setting(ctx)
    return typeof answer === 'string' && answer ? answer : undefined
  } catch (error) {
    if (ctx.route) ctx.logger.error({ err: error }, `The setting "${setting.name}" failed`)
    return undefined
  }
}

const requests = new AsyncLocalStorage<HttpContext | undefined>()

/** Runs `work` so that its messages are in the language of this request. */
export function inLocaleOf<Result>(ctx: HttpContext | undefined, work: () => Result): Result {
  return requests.getStore() === ctx ? work() : requests.run(ctx, work)
}

/**
 * The language and zone of the request that is being served, in a view, a hook or a controller.
 * @example <html lang={currentLocale().tag} dir={currentLocale().dir}>
 */
export function currentLocale(): Locale {
  return localeOf(requests.getStore())
}

/** For an element of Anemone's inside a page whose `<html>` may name another language. */
export function languageAttributes(): { lang?: string; dir?: string } {
  const { isChosen, tag, dir } = currentLocale()
  return isChosen ? { lang: tag, dir } : {}
}

/** A message in the language of the request that is being served. */
export function t(key: MessageKey, values?: Parameters<Locale['t']>[1]): string {
  return currentLocale().t(key, values)
}
