import { css } from '../../views/internal.js'

export const toolbar = css`
  margin-bottom: 1rem;

  & > form {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 22rem) auto minmax(6rem, 1fr);
    justify-items: start;
    gap: 0 0.5rem;
    max-width: none;
  }

  & details {
    grid-column: 1 / -1;
    width: 100%;
  }

  & summary {
    position: absolute;
    grid-area: 1 / 3;
    top: 0;
    inset-inline-end: 0;
  }

  & summary::-webkit-details-marker {
    display: none;
  }

  & summary::after {
    content: '';
    width: 0.4rem;
    height: 0.4rem;
    margin-inline-start: 0.15rem;
    border: solid currentColor;
    border-width: 0 1.5px 1.5px 0;
    transform: translateY(-2px) rotate(45deg);
  }

  & [open] > summary::after {
    transform: translateY(1px) rotate(225deg);
  }

  &-panel {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(18.5rem, 100%), 1fr));
    font-size: 0.875rem;
    gap: 0.875rem 1.25rem;
    margin-top: 0.75rem;
    padding: 1rem;
    border: var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_surface);
  }

  &-group {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    align-items: end;
    gap: 0.5rem;
  }

  &-wide {
    grid-column: 1 / -1;
  }

  &-chips {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
    margin: 0.75rem 0 0;
    padding: 0;
    font-size: 0.8125rem;
    list-style: none;
  }

  &-chip {
    display: block;
    padding: 0.2rem 0.7rem;
    border-radius: 1rem;
    background: var(--_accent-soft);
    color: var(--_accent);
    font-weight: 500;
    text-decoration: none;
  }
`
