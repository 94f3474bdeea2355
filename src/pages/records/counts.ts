import { t } from '../../i18n/index.js'
import type { Page } from '../../resources/internal.js'
import { formatCount } from './text.js'

/** The pages count no further unless they are asked to, so a larger table takes no longer. */
export const MAX_COUNTED = 100_000

/** As in "25", or "100,000+" where counting stopped. */
export function totalText({ total, exceedsTotal }: Pick<Page, 'total' | 'exceedsTotal'>): string {
  return exceedsTotal ? t('arranging.countOrMore', { count: total }) : formatCount(total)
}
