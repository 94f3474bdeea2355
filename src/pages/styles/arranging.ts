import { css } from '../../views/internal.js'

export const tabs = css`
  display: flex;
  gap: 1.5rem;
  margin-bottom: 1rem;
  overflow-x: auto;
  box-shadow: inset 0 -1px var(--_line);
  scrollbar-width: thin;

  & > a {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    padding: 0.5rem 0.125rem;
    border-bottom: 2px solid transparent;
    color: var(--_muted);
    font-size: 0.875rem;
    font-weight: 500;
    text-decoration: none;
    white-space: nowrap;
  }

  && > a:focus-visible {
    outline-offset: -2px;
  }

  & > a:hover {
    border-color: var(--_line-strong);
    color: var(--_text);
  }

  & > a[aria-current] {
    border-color: var(--_accent);
    color: var(--_accent);
  }
`

export const counter = css`
  padding: 0 0.45rem;
  border-radius: 1rem;
  background: color-mix(in srgb, currentColor 11%, transparent);
  font-size: 0.75rem;
  font-weight: 600;
  font-variant-numeric: tabular-nums;
`

/** The sections of a detail, two to a row where they fit. One that is left over takes a whole row. */
export const detailSections = css`
  display: flex;
  flex-wrap: wrap;
  gap: 1rem;

  & > section {
    flex: 1 1 max(24rem, 40%);
  }

  && dl {
    border: 0;
    background: none;
  }

  && dl > div {
    grid-template-columns: min(9rem, 32%) minmax(0, 1fr);
  }
`

/** A card with a title, in a detail or a form. */
export const sectionCard = css`
  min-width: 0;
  margin: 0;
  padding: 0;
  border: var(--_border);
  border-radius: calc(var(--_radius) * 1.5);
  background: var(--_surface);

  & > :is(h2, legend) {
    margin: 0;
    padding: 0.7rem 1rem;
    border-bottom: var(--_border);
    font-size: 0.9375rem;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  /* A floated legend leaves the border. */
  & > legend {
    float: inline-start;
    width: 100%;
    padding-inline: clamp(1rem, 3vw, 1.5rem);
  }

  & > div {
    clear: both;
    padding: 1.125rem clamp(1rem, 3vw, 1.5rem) 1.375rem;
  }
`

export const sectionedForm = css`
  max-width: 46rem;
`

export const relationIndex = css`
  & ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0.375rem;
    max-height: 12.5rem;
    margin: 0 0 0.625rem;
    padding: 0.25rem;
    overflow-y: auto;
    list-style: none;
  }

  & li > a {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    padding: 0.25rem 0.7rem;
    border: var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
    color: inherit;
    font-size: 0.875rem;
    text-decoration: none;
    overflow-wrap: anywhere;
  }

  & li > a:is(:hover, [aria-current]) {
    border-color: var(--_accent);
    color: var(--_accent);
  }

  & summary {
    padding: 0.25rem;
    color: var(--_muted);
    font-size: 0.875rem;
    cursor: pointer;
  }
`

/** One kind of consequence, on a page that confirms a delete. */
export const notice = css`
  --_tone: var(--_danger);
  padding: 0.7rem 1rem;
  border: 1px solid color-mix(in srgb, var(--_tone) 30%, transparent);
  border-radius: var(--_radius);
  background: color-mix(in srgb, var(--_tone) 8%, var(--_surface));
  overflow-wrap: anywhere;

  &[data-effect='restrict'] {
    --_tone: var(--_warning);
  }

  &[data-effect='detach'] {
    --_tone: var(--_muted);
  }

  & h2 {
    margin: 0 0 0.25rem;
    color: var(--_tone);
    font-size: 0.875rem;
    font-weight: 600;
  }

  & ul {
    margin: 0;
    padding-inline-start: 1.25rem;
  }
`
