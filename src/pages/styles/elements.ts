import { css } from '../../views/internal.js'

export const button = css`
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 0.4rem;
  min-height: 2.25rem;
  padding: 0 0.875rem;
  border: 1px solid color-mix(in srgb, var(--_line-strong) 35%, var(--_line));
  border-radius: var(--_radius);
  background: var(--_surface);
  color: var(--_text);
  font: inherit;
  font-size: 0.875rem;
  font-weight: 500;
  text-decoration: none;
  white-space: nowrap;
  cursor: pointer;

  &:hover {
    background: var(--_sunken);
  }

  &[aria-disabled='true'] {
    opacity: 0.6;
    cursor: progress;
  }

  &&-danger {
    --_fill: var(--_danger);
    color: var(--_danger);
  }

  &&-filled {
    border-color: transparent;
    background: var(--_fill, var(--_accent));
    color: var(--_on-accent);
  }

  &&-filled:hover {
    background: color-mix(in srgb, var(--_fill, var(--_accent)) 85%, var(--_text));
  }
`

export const primaryButton = `${button} ${button}-filled`
export const dangerButton = `${button} ${button}-danger`
export const confirmButton = `${dangerButton} ${button}-filled`

export const card = css`
  max-width: 46rem;
  padding: clamp(1rem, 3vw, 1.5rem);
  border: var(--_border);
  border-radius: calc(var(--_radius) * 1.5);
  background: var(--_surface);
`

export const muted = css`
  color: var(--_muted);
`

export const visuallyHidden = css`
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
  clip-path: inset(50%);
`

export const badge = css`
  display: inline-flex;
  align-items: center;
  gap: 0.4em;
  padding-block: 0.05rem 0.05rem;
  padding-inline: 0.5rem 0.6rem;
  border-radius: 1rem;
  background: var(--_sunken);
  font-size: 0.8125rem;
  font-weight: 500;
  white-space: nowrap;

  &::before {
    content: '';
    width: 0.5em;
    height: 0.5em;
    border-radius: 50%;
    background: var(--_tone, var(--_line-strong));
  }

  &[data-tone='0'] {
    --_tone: var(--_accent);
  }

  &[data-tone='1'] {
    --_tone: #d9930d;
  }

  &[data-tone='2'],
  &[data-tone='yes'] {
    --_tone: #2da064;
  }

  &[data-tone='3'] {
    --_tone: #2b9bd0;
  }

  &[data-tone='4'] {
    --_tone: #d3599b;
  }
`

export const emptyState = css`
  display: grid;
  justify-items: center;
  gap: 0.25rem;
  padding: 2.5rem 1rem;
  text-align: center;
  overflow-wrap: anywhere;

  &[role='alert'] {
    margin-bottom: 1rem;
    border: var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_surface);
  }

  & > strong {
    font-weight: 600;
  }

  & > p {
    max-width: 36rem;
    margin: 0;
    color: var(--_muted);
  }

  & > a {
    margin-top: 0.75rem;
  }
`

export const fileLink = css`
  overflow-wrap: anywhere;

  & img {
    display: block;
    max-width: min(100%, 20rem);
    max-height: 10rem;
    margin-bottom: 0.375rem;
    border: var(--_border);
    border-radius: var(--_radius);
  }
`
