import { css } from 'adonis-anemone/views'

// Anemone keeps the state in `data-live` on the root element, so CSS is enough to show it.
const indicator = css`
  color: var(--muted);
  font-size: 0.8125rem;

  & > span {
    display: none;
  }
  & > span::before {
    content: '● ' / '';
    color: var(--dot);
  }
  [data-live='connected'] & &-on {
    display: inline;
    --dot: var(--success);
  }
  [data-live='disconnected'] & &-off {
    display: inline;
    --dot: var(--danger);
  }
`

export function LiveState() {
  return (
    <span class={indicator} role="status">
      <span class={`${indicator}-on`}>Live</span>
      <span class={`${indicator}-off`}>Reconnecting…</span>
    </span>
  )
}
