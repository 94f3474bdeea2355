/** Every scoped class starts with this, which is how a page's styles are found in its HTML. */
export const PREFIX = '_s'

const HALF_LENGTH = 5
export const NAME_LENGTH = PREFIX.length + 2 * HALF_LENGTH

/** A name that depends on the rules alone, so every server and browser arrives at the same one. */
export function className(rules: string): string {
  return PREFIX + hash(rules, 0x9e3779b1) + hash(rules, 0x85ebca77)
}

function hash(text: string, multiplier: number): string {
  let state = multiplier
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), multiplier)
    state ^= state >>> 15
  }
  return (state >>> 0).toString(36).padStart(HALF_LENGTH, '0').slice(-HALF_LENGTH)
}
