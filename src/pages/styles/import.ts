import { css } from '../../views/internal.js'

export const steps = css`
  &-bar {
    display: grid;
    gap: 0.5rem;
    font-variant-numeric: tabular-nums;

    & progress {
      width: 100%;
    }
  }

  &-bar:not(:last-child) {
    display: none;
  }
`

export const outcome = css`
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 1.25rem;

  && > * {
    max-width: none;
  }

  & h2 {
    margin: 0;
    font-size: 1.0625rem;
    font-weight: 600;
  }

  & [role='alert'] > h2 {
    margin-bottom: -0.75rem;
    color: var(--_danger);
  }

  & dl {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem clamp(1.5rem, 5vw, 3rem);
    margin: 0;
  }

  & dt {
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  & dd {
    margin: 0;
    font-size: 1.5rem;
    font-weight: 600;
  }

  & summary {
    font-weight: 550;
    cursor: pointer;
  }

  & details > div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 17rem), 1fr));
    gap: 1rem;
    margin-top: 1rem;
  }

  && button {
    max-width: 100%;
    padding-block: 0.25rem;
    white-space: normal;
  }

  & th > small {
    margin-inline-start: 0.5rem;
    color: var(--_muted);
    font-size: inherit;
    font-weight: 400;
  }

  & del {
    color: var(--_muted);
  }

  & ins {
    margin-inline-start: 0.25rem;
    font-weight: 550;
    text-decoration: none;
  }
`

export const mapping = css`
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 17rem), 1fr));
  gap: 1rem;
  align-items: start;

  & .field {
    min-width: 0;
    overflow-wrap: anywhere;
  }

  && &-unused select {
    border-style: dashed;
    color: var(--_muted);
  }
`
