import { css } from '../../views/internal.js'

export const searchBox = css`
  position: relative;
  display: block;
  margin: 0 0.75rem 0.625rem;

  & input {
    width: 100%;
    height: 2.25rem;
    padding: 0 0.7rem;
    border: 1px solid color-mix(in srgb, var(--_line-strong) 45%, var(--_line));
    border-radius: var(--_radius);
    background: var(--_page);
    color: inherit;
    font: inherit;
    font-size: 0.875rem;
  }

  && input:focus-visible {
    outline-offset: -1px;
  }

  & ::placeholder {
    color: var(--_muted);
  }

  && > [data-results] {
    position: absolute;
    z-index: 3;
    inset-block-start: calc(100% + 0.375rem);
    inset-inline-start: 0;
    width: min(30rem, 100vw - 2rem);
    max-height: min(36rem, 100dvh - 9rem);
    overflow-y: auto;
    border: var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
    outline: none;
    background: var(--_surface);
    box-shadow: 0 0.5rem 2rem rgb(0 0 0 / 22%);
  }

  &:not(:focus-within) > [data-results],
  & > [data-results]:empty {
    display: none;
  }

  @media (max-width: 52rem) {
    flex: 1 1 60%;
    order: 1;
    margin: 0.375rem 1rem 0.75rem;

    /* A phone zooms in on a smaller control. */
    & input {
      font-size: 1rem;
    }
  }
`

export const searchForm = css`
  && {
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 0.5rem;
    max-width: 46rem;
    margin-bottom: 1rem;
  }

  && > * {
    grid-column: auto;
  }
`

export const results = css`
  overflow-wrap: anywhere;

  && {
    padding: 0.375rem;
  }

  & > section {
    margin-bottom: 0.375rem;
    padding-bottom: 0.375rem;
    border-bottom: var(--_border);
  }

  & h2,
  & > p {
    margin: 0;
    padding: 0.3rem 0.7rem;
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  & h2 {
    font-weight: 600;
  }

  &-item,
  &-more {
    display: grid;
    justify-items: start;
    padding: 0.35rem 0.7rem;
    border-radius: var(--_radius);
    color: inherit;
    text-decoration: none;
  }

  &-more {
    color: var(--_accent);
    font-size: 0.8125rem;
    font-weight: 500;
  }

  && a:is(:hover, :focus-visible) {
    background: var(--_sunken);
    outline-offset: -2px;
  }

  & small {
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  & mark {
    background: none;
    color: var(--_accent);
    font-weight: 650;
  }
`
