import { css } from '../../views/internal.js'

/** Styles the classes that `<Form>` and `<Field>` render. */
export const form = css`
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(max(12rem, 40%), 100%), 1fr));
  gap: 1.125rem;

  & > * {
    grid-column: 1 / -1;
  }

  & > p,
  & > ul {
    margin: 0;
    overflow-wrap: anywhere;
  }

  & .field {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.3rem;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }

  & .field-label {
    padding: 0;
    font-size: 0.875rem;
    font-weight: 550;
  }

  & legend.field-label {
    margin-bottom: 0.3rem;
  }

  & .field:has([required]) > .field-label::after {
    content: ' *' / '';
    color: var(--_muted);
  }

  & .field-control:not([type='checkbox'], [type='radio']) {
    width: 100%;
    min-height: 2.25rem;
    padding: 0.35rem 0.65rem;
    border: 1px solid color-mix(in srgb, var(--_line-strong) 70%, var(--_line));
    border-radius: var(--_radius);
    background: var(--_surface);
    color: inherit;
    font: inherit;
    line-height: 1.5;
    outline-offset: -1px;

    &[aria-invalid='true'] {
      border-color: var(--_danger);
      outline-color: var(--_danger);
    }
  }

  /* Short controls stand two to a row. */
  & > :is(.field-number, .field-date, .field-datetime-local, .field-select, :has(> [inputmode])) {
    grid-column: auto;
  }

  & :is(input, select).field-control:not([type='checkbox'], [type='radio'], [type='file']) {
    height: 2.25rem;
  }

  /* A phone number or an English sentence keeps its own direction. */
  & :is(input, textarea):dir(rtl) {
    unicode-bidi: plaintext;
  }

  & textarea {
    resize: vertical;
  }

  & .field-code > textarea.field-control {
    font:
      0.8125rem/1.6 ui-monospace,
      monospace;
  }

  & ::placeholder {
    color: var(--_muted);
  }

  & ::file-selector-button {
    margin-inline-end: 0.75rem;
    padding: 0.2rem 0.75rem;
    border: 0;
    border-radius: calc(var(--_radius) * 0.75);
    background: var(--_accent-soft);
    color: var(--_accent);
    font: inherit;
    font-weight: 500;
  }

  & :is([type='checkbox'], [type='radio']) {
    flex: none;
    width: 1rem;
    height: 1rem;
    min-height: 0;
    margin: 0;
  }

  & .field-checkbox {
    grid-template-columns: auto 1fr;
    align-items: center;
    column-gap: 0.5rem;

    & > p {
      grid-column: 2;
    }
  }

  & .field-checkboxes {
    display: flex;
    flex-wrap: wrap;
    column-gap: 1.25rem;

    & > :not(label) {
      flex: 0 0 100%;
    }
  }

  & .field-option {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    min-height: 1.75rem;
    font-weight: 400;
    overflow-wrap: anywhere;
  }

  & .field-hint,
  & .field-error {
    margin: 0;
    color: var(--_muted);
    font-size: 0.8125rem;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }

  & .field-error {
    color: var(--_danger);
    font-weight: 500;
  }

  & .form-errors {
    padding: 0.7rem 1rem;
    border: 1px solid color-mix(in srgb, var(--_danger) 35%, transparent);
    border-radius: var(--_radius);
    background: var(--_danger-soft);
    color: inherit;
    overflow-wrap: anywhere;

    & p {
      margin: 0;
    }
  }

  &-actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
    padding-top: 0.375rem;
  }
`

/** Its checkbox stands in the label's line, and shows while the control is empty and in use. */
export const blankable = css`
  position: relative;

  && > .field-checkbox {
    position: absolute;
    top: 0;
    inset-inline-end: 0;
    row-gap: 0;
    padding-inline-start: 0.5rem;
    background: var(--_surface);
    color: var(--_muted);

    & > .field-label {
      font-size: 0.8125rem;
      font-weight: 400;
    }
  }

  &:not(:hover, :focus-within) > .field-checkbox:not(:has(:checked)) {
    opacity: 0;
  }

  &:has([placeholder]:not(:placeholder-shown)) > .field-checkbox {
    visibility: hidden;
  }
`

/** The rows of a relation. The controls of a row stand side by side where they fit. */
export const rowList = css`
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;

  & > anemone-rows {
    display: block;
  }

  && > .field-hint {
    margin-bottom: 0.5rem;
  }

  &-row {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 0.625rem 0.875rem;
    min-width: 0;
    margin: 0 0 0.5rem;
    padding: 0.625rem 0.75rem;
    border: var(--_border);
    border-radius: var(--_radius);

    & > * {
      flex: 1 1 8rem;
    }

    & > .field-text {
      flex-grow: 2;
    }

    & > :is(.field-textarea, .field-radio) {
      flex-basis: 100%;
    }

    /* A phone number or an English sentence keeps its own direction. */
    & :is(input, textarea):dir(rtl) {
      unicode-bidi: plaintext;
    }

    & textarea {
      height: 4rem;
    }

    /* These have no label above them, and line up with the controls that do. */
    &:has(> .field > .field-label:first-child) > :is(strong, .field.field-checkbox) {
      margin-top: 2rem;
    }

    & > .field-checkbox {
      flex: 0 1 auto;
    }
  }

  &-remove {
    color: var(--_muted);
  }

  &-row:has(> &-remove :checked) {
    background: var(--_danger-soft);

    & > :not(:last-child) {
      opacity: 0.45;
      text-decoration: line-through;
    }
  }
`

export const picker = css`
  display: block;
  min-width: 0;
  border: 1px solid color-mix(in srgb, var(--_line-strong) 70%, var(--_line));
  border-radius: var(--_radius);

  &-search {
    display: flex;
    gap: 0.25rem;
    padding: 0.25rem;
    border-bottom: var(--_border);

    & > input {
      flex: 1;
      min-width: 0;
      padding: 0.25rem 0.4rem;
      border: 0;
      border-radius: calc(var(--_radius) / 2);
      background: none;
      color: inherit;
      font: inherit;
    }
  }

  & > [data-choices] {
    max-height: 9.75rem;
    padding: 0.25rem;
    overflow-y: auto;
  }

  & label {
    padding: 0 0.4rem;
    border-radius: calc(var(--_radius) / 2);
  }

  & label:hover {
    background: var(--_sunken);
  }

  & label:has(:checked) {
    background: var(--_accent-soft);
  }

  & > [role='status'] {
    margin: 0;
    padding: 0.3rem 0.65rem;
    border-top: var(--_border);
    color: var(--_muted);
    font-size: 0.8125rem;
  }
`

export const upload = css`
  display: grid;
  gap: 0.5rem;

  & progress {
    width: 100%;
    accent-color: var(--_accent);
  }

  & [role='status'] {
    margin: 0;
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }

  & [role='status']:empty {
    margin-top: -0.5rem;
  }

  & canvas {
    border: var(--_border);
    border-radius: var(--_radius);
  }
`
