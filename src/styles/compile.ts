import { mediaQuery } from './breakpoints.js'
import { className, PREFIX } from './class_name.js'
import { E_INVALID_STYLE } from './errors.js'
import { contained, propertyName } from './guards.js'
import { split } from './split.js'
import type { Block, Style } from './types.js'

// The name is a hash of the rules, so they are written with a stand-in for it first.
const NAME = '\0'
const ROOT = `.${NAME}`

// A function, because a bundler takes this template for a side effect, and would then ship the
// compiler with every island.
const otherStyledElement = () =>
  `:is([class^="${PREFIX}"],[class*=" ${PREFIX}"]):not([class*="${NAME}"])`

const AMPERSAND = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.?&-|&/g

/** Flattens a block into plain CSS under a class of its own. */
export function compile(block: Block): Style {
  const rules = new RuleWriter(block).write(block, [ROOT]).replaceAll('</', '<\\/')
  const name = className(rules)
  return { name, css: rules.replaceAll(NAME, name) }
}

class RuleWriter {
  #animations: Set<string>

  constructor(root: Block) {
    this.#animations = new Set(keyframeNames(root))
  }

  write(block: Block, selectors: string[]): string {
    let css = ''
    let declarations = ''
    const flush = () => {
      if (declarations) css += `${selectors.join()}{${declarations.slice(1)}}`
      declarations = ''
    }

    for (const [key, value] of block) {
      if (typeof value === 'string') {
        declarations += `;${this.#declaration(key, value)}`
        continue
      }
      flush()
      css += contained(key).startsWith('@')
        ? this.#atRule(key, value, selectors)
        : this.write(value, nest(key, selectors))
    }
    flush()
    return css
  }

  #declaration(key: string, value: string): string {
    const property = propertyName(key)
    contained(value)
    if (!/^animation(-name)?$/.test(property)) return `${property}:${value}`

    const scope = (word: string) => (this.#animations.has(word) ? `${NAME}-${word}` : word)
    return `${property}:${value.replace(/[\w-]+/g, scope)}`
  }

  #atRule(key: string, block: Block, selectors: string[]): string {
    const [, rule, condition] = /^@([\w-]*)\s*([^]*)/.exec(key)!

    switch (rule) {
      case 'media':
        return `@media ${mediaQuery(condition)}{${this.write(block, selectors)}}`
      case 'supports':
      case 'container':
      case 'layer':
      case 'starting-style':
        return `${key}{${this.write(block, selectors)}}`
      case 'keyframes':
        return this.#keyframes(condition, block)
      case 'scope': {
        const limit = resolve(condition, ':scope') || `to (${otherStyledElement()})`
        return `@scope (${selectors.join()}) ${limit}{${this.write(block, [':scope'])}}`
      }
      default:
        throw new E_INVALID_STYLE(`"@${rule}" cannot be scoped. Put it in a stylesheet`)
    }
  }

  #keyframes(name: string, block: Block): string {
    if (!/^[\w-]+$/.test(name)) throw new E_INVALID_STYLE(`"${name}" is not a name for keyframes`)

    const frames = block.map(([stop, frame]) => {
      if (typeof frame === 'string') throw new E_INVALID_STYLE(`"${stop}" is outside a keyframe`)
      return this.write(frame, [contained(stop)])
    })
    return `@keyframes ${NAME}-${name}{${frames.join('')}}`
  }
}

function keyframeNames(block: Block): string[] {
  return block.flatMap(([key, value]) => {
    if (typeof value === 'string') return []
    return /^@keyframes\s+(.+)/.exec(key)?.[1] ?? keyframeNames(value)
  })
}

function nest(key: string, parents: string[]): string[] {
  return parents.flatMap((parent) => split(key, /,/).map((one) => under(parent, one)))
}

function under(parent: string, selector: string): string {
  const resolved = resolve(selector, parent)
  const namesParent = selector.match(AMPERSAND)?.includes('&')
  const isPart = parent === ROOT && resolved.startsWith(`${ROOT}-`)

  if (namesParent || isPart) return resolved
  return parent + (selector.startsWith(':') ? '' : ' ') + resolved
}

/** `&` is the enclosing selector, while `&-part` always belongs to the style's own class. */
function resolve(selector: string, parent: string): string {
  return selector.replace(AMPERSAND, (token) => {
    if (token === '&') return parent
    return token.endsWith('&-') ? `${ROOT}-` : token
  })
}
