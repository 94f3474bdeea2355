import { css } from '../../views/internal.js'

export const table = css`
  border: var(--_border);
  border-radius: calc(var(--_radius) * 1.5);
  background: var(--_surface);
  font-size: 0.875rem;

  /* A shadow at the far edge tells of more columns. A cover scrolls over it at the end. */
  &-scroll {
    --_start: left;
    --_end: right;
    background:
      linear-gradient(to var(--_start), var(--_surface) 50%, transparent) var(--_end) / 3rem
        no-repeat local,
      linear-gradient(to var(--_start), var(--_line), transparent) var(--_end) / 1rem no-repeat;
    position: relative;
    overflow-x: auto;
    border-radius: inherit;
  }

  &-scroll:dir(rtl) {
    --_start: right;
    --_end: left;
  }

  & table {
    width: 100%;
    border-collapse: collapse;
  }

  & th,
  & td {
    height: 2.625rem;
    padding: 0.25rem 0.875rem;
    border: 0;
    text-align: start;
    white-space: nowrap;
  }

  /* Text that may break anywhere lets its column give way, and the clamp keeps it on one line. */
  &-long {
    display: -webkit-box;
    min-width: 9.5rem;
    overflow: hidden;
    white-space: normal;
    word-break: break-all;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 1;
  }

  & th > &-long {
    min-width: 13rem;
  }

  & tbody tr {
    border-top: var(--_border);
  }

  & tbody tr:hover {
    background: color-mix(in srgb, var(--_sunken) 55%, transparent);
  }

  & tbody tr:has([name='id']:checked) {
    background: var(--_accent-soft);
  }

  & tbody th {
    font-weight: 550;
  }

  &-scroll:has(tfoot) {
    border-end-start-radius: 0;
    border-end-end-radius: 0;
  }

  & tfoot td {
    padding-block: 0.5rem;
    border-top: var(--_border);
    background: color-mix(in srgb, var(--_sunken) 55%, transparent);
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  & tfoot b {
    margin-inline-start: 0.25rem;
    color: var(--_text);
    font-size: 0.875rem;
    font-weight: 650;
  }

  & table a {
    color: inherit;
    text-decoration: none;
  }

  & table a:hover {
    color: var(--_accent);
    text-decoration: underline;
  }

  & thead th {
    color: var(--_muted);
    font-size: 0.8125rem;
    font-weight: 500;
  }

  & th[aria-sort] {
    color: var(--_text);
  }

  & th[aria-sort='ascending'] a::after {
    content: ' ↑' / '';
  }

  & th[aria-sort='descending'] a::after {
    content: ' ↓' / '';
  }

  & &-number:not(:first-child, &-select + *) {
    text-align: end;
    font-variant-numeric: tabular-nums;
  }

  & &-wrap {
    min-width: 10rem;
    padding-block: 0.6rem;
    white-space: normal;
    overflow-wrap: anywhere;
  }

  & &-select {
    width: 2rem;
    padding-inline-end: 0;
  }

  & &-select input {
    display: block;
    width: 1rem;
    height: 1rem;
    margin: 0;
  }

  & anemone-select-all:not(:defined) {
    display: none;
  }

  &-footer {
    padding: 0.6rem 1rem;
    border-top: var(--_border);
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  & .pagination {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem;
    margin: 0;
  }

  & .pagination-summary {
    margin-inline-end: auto;
  }

  & .pagination a {
    min-width: 1.875rem;
    padding: 0.3rem 0.5rem;
    border-radius: var(--_radius);
    color: var(--_text);
    text-align: center;
    text-decoration: none;
  }

  & .pagination a:hover {
    background: var(--_sunken);
  }

  & .pagination a[aria-current] {
    background: var(--_accent-soft);
    color: var(--_accent);
    font-weight: 600;
  }

  @media (max-width: 36rem) {
    & .pagination-page:not([aria-current]),
    & .pagination-gap {
      display: none;
    }
  }
`

/** The bar shows and counts the ticked rows with no script. */
export const selection = css`
  counter-reset: selected;

  & [name='id']:checked {
    counter-increment: selected;
  }

  &-bar {
    position: sticky;
    bottom: 1rem;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
    width: fit-content;
    margin: 1rem auto 0;
    padding-block: 0.5rem 0.5rem;
    padding-inline: 1rem 0.5rem;
    border: var(--_border);
    border-radius: calc(var(--_radius) * 1.5);
    background: var(--_surface);
    box-shadow: 0 0.25rem 1.5rem rgb(0 0 0 / 18%);
  }

  &:not(:has([name='id']:checked)) &-bar {
    display: none;
  }

  &-count {
    margin-inline-end: 1rem;
  }

  &-count::before {
    content: counter(selected);
  }
`
