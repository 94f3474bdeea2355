import { css } from '../../views/internal.js'

export const page = css`
  &-header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0.625rem 1.5rem;
    margin-bottom: 1.25rem;
    overflow-wrap: anywhere;

    & nav {
      flex: 0 0 100%;
      margin-bottom: -0.375rem;
      font-size: 0.8125rem;
    }

    & nav a {
      color: var(--_muted);
      text-decoration: none;
    }

    & nav a:hover {
      color: var(--_accent);
    }

    & nav a + a::before {
      content: '/' / '';
      margin: 0 0.5rem;
      color: var(--_line-strong);
    }

    & h1 {
      margin: 0;
      font-size: 1.5rem;
      font-weight: 650;
      line-height: 1.3;
      letter-spacing: -0.01em;
    }

    & p {
      margin: 0;
      color: var(--_muted);
    }
  }

  &-actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
  }

  &-section {
    margin-top: 2rem;

    & > header {
      display: flex;
      align-items: center;
      justify-content: space-between;
      margin-bottom: 0.625rem;
    }

    & h2 {
      margin: 0;
      font-size: 1.0625rem;
      font-weight: 600;
    }
  }
`

export const tiles = css`
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(15rem, 100%), 1fr));
  gap: 1rem;
  margin: 0;
  padding: 0;

  & > li {
    position: relative;
    display: grid;
    grid-template-columns: 1fr auto;
    align-content: start;
    align-items: baseline;
    padding: 1rem 1.25rem;
    border: var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_surface);
  }

  & > li:hover {
    border-color: var(--_accent);
  }

  & h2 {
    margin: 0;
    font-size: 0.9375rem;
    font-weight: 600;
  }

  & h2 a {
    color: inherit;
    text-decoration: none;
  }

  & h2 a::after {
    content: '';
    position: absolute;
    inset: 0;
  }

  & p {
    grid-column: 1 / -1;
    margin: 0;
    color: var(--_muted);
    font-size: 0.875rem;
  }

  & p&-count {
    color: inherit;
    font-size: 1.75rem;
    font-weight: 600;
  }

  &-new {
    z-index: 1;
    margin: -0.25rem -0.5rem;
    padding: 0.25rem 0.5rem;
    border-radius: var(--_radius);
    color: var(--_accent);
    font-size: 0.8125rem;
    font-weight: 500;
    text-decoration: none;

    &:hover {
      background: var(--_accent-soft);
    }
  }
`

export const properties = css`
  margin: 0;
  border: var(--_border);
  border-radius: calc(var(--_radius) * 1.5);
  background: var(--_surface);

  & > div {
    display: grid;
    grid-template-columns: min(12rem, 32%) minmax(0, 1fr);
    gap: 1rem;
    padding: 0.6rem 1rem;
  }

  & > div + div {
    border-top: var(--_border);
  }

  & dt {
    color: var(--_muted);
  }

  & dd,
  & pre {
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  & pre {
    direction: ltr;
    font:
      0.8125rem/1.6 ui-monospace,
      monospace;
  }
`
