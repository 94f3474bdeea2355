/** A compiled style: its class name, and the rules that mention it. */
export interface Style {
  name: string
  css: string
}

/** Rules by class name, as they travel beside a pushed fragment. */
export type Styles = Record<string, string>

/** A value in a style. `false`, `null` and `undefined` leave its declaration out. */
export type StyleValue = string | number | false | null | undefined

/**
 * Declarations in camelCase or kebab-case, and blocks under a selector or an at-rule.
 *
 * @example
 * const rules: StyleObject = { color: 'teal', '&:hover': { color: 'navy' } }
 */
export interface StyleObject {
  [key: string]: StyleValue | StyleObject
}

/** What every way of writing a style is parsed into. Unlike an object, it can repeat a key. */
export type Block = [key: string, value: string | Block][]
