import type { Children } from '@kitajs/html'
import { emptyState } from '../styles/elements.js'

interface EmptyStateProps {
  title: string
  text?: string
  /** Whether something went wrong. */
  problem?: boolean
  /** What to do next. */
  children?: Children
}

export function EmptyState({ title, text, problem, children }: EmptyStateProps): JSX.Element {
  return (
    <div class={emptyState} role={problem ? 'alert' : undefined}>
      <strong safe>{title}</strong>
      {text ? <p safe>{text}</p> : ''}
      {children}
    </div>
  )
}
