import { E_INVALID_STYLE } from './errors.js'

const BREAKPOINTS = {
  'mobile': '(width < 40rem)',
  'tablet': '(40rem <= width < 64rem)',
  'desktop': '(width >= 64rem)',
  'sm': '(width >= 40rem)',
  'md': '(width >= 48rem)',
  'lg': '(width >= 64rem)',
  'xl': '(width >= 80rem)',
  'dark': '(prefers-color-scheme: dark)',
  'light': '(prefers-color-scheme: light)',
  'reduced-motion': '(prefers-reduced-motion: reduce)',
  'print': 'print',
  'screen': 'screen',
}

export type Breakpoint = keyof typeof BREAKPOINTS

/** Looks up a single word as a breakpoint. Anything else is already a media query. */
export function mediaQuery(query: string): string {
  if (!/^[\w-]+$/.test(query)) return query
  if (Object.hasOwn(BREAKPOINTS, query)) return BREAKPOINTS[query as Breakpoint]

  const known = Object.keys(BREAKPOINTS).join(', ')
  throw new E_INVALID_STYLE(`unknown breakpoint "${query}". Use a media query or one of ${known}`)
}
