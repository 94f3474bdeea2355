import { css } from '../../views/internal.js'

export const shell = css`
  display: grid;
  grid-template-columns: 14rem minmax(0, 1fr);
  min-height: 100dvh;
  margin: 0;
  background: var(--_page);
  font: 0.9375rem/1.5 var(--anemone-font, system-ui, sans-serif);

  & > main {
    width: 100%;
    max-width: 84rem;
    padding: 1.5rem clamp(1rem, 3vw, 2.5rem) 4rem;
    outline: none;
  }

  &-skip {
    position: fixed;
    z-index: 2;
    padding: 0.5rem 1rem;
    background: var(--_surface);
    color: var(--_accent);
    translate: 0.5rem 0.5rem;

    &:not(:focus) {
      clip-path: inset(50%);
    }
  }

  &-side {
    position: sticky;
    z-index: 1;
    top: 0;
    display: flex;
    flex-direction: column;
    height: 100dvh;
    border-inline-end: var(--_border);
    background: var(--_surface);

    & nav {
      display: grid;
      flex: 1;
      align-content: start;
      gap: 2px;
      padding: 0.25rem 0.75rem;
      overflow: auto;
    }

    /* It is a popover only for the sake of a phone. */
    & nav[popover] {
      position: static;
      width: auto;
      height: auto;
      margin: 0;
      border: 0;
      background: var(--_surface);
      color: inherit;
    }

    & summary {
      display: flex;
      align-items: center;
      justify-content: space-between;
      gap: 0.5rem;
      margin-top: 0.5rem;
      padding: 0.3rem 0.75rem;
      border-radius: var(--_radius);
      font-size: 0.8125rem;
      font-weight: 650;
      cursor: pointer;
    }

    & summary::-webkit-details-marker {
      display: none;
    }

    & summary::after {
      content: '';
      flex: none;
      width: 0.55rem;
      height: 0.3rem;
      background: var(--_line-strong);
      clip-path: polygon(0 0, 100% 0, 50% 100%);
    }

    & [open] > summary::after {
      rotate: 180deg;
    }

    & details a {
      display: block;
      margin-top: 2px;
    }

    & nav a {
      overflow-wrap: anywhere;
      padding: 0.4rem 0.75rem;
      border-radius: var(--_radius);
      color: var(--_muted);
      font-weight: 500;
      text-decoration: none;
    }

    & nav a:hover {
      background: var(--_sunken);
      color: var(--_text);
    }

    & nav a[aria-current] {
      background: var(--_accent-soft);
      color: var(--_accent);
    }
  }

  & &-menu {
    display: none;
  }

  &-title {
    margin: 1.25rem 1.5rem 1rem;
    color: inherit;
    font-size: 1.0625rem;
    font-weight: 700;
    text-decoration: none;
  }

  &-foot {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem 1rem;
    padding: 1rem 1.5rem;
    color: var(--_muted);
    font-size: 0.8125rem;

    & a,
    & button {
      padding: 0;
      border: 0;
      background: none;
      color: inherit;
      font: inherit;
      text-decoration: none;
      cursor: pointer;
    }

    & a:hover,
    & button:hover {
      color: var(--_text);
      text-decoration: underline;
    }
  }

  &-live {
    flex-basis: 100%;
  }

  [data-live] & &-live::before {
    content: '';
    display: inline-block;
    width: 0.5rem;
    height: 0.5rem;
    margin-inline-end: 0.4rem;
    border-radius: 50%;
    background: var(--_tone, var(--_line-strong));
  }

  [data-live] & &-live::after {
    content: var(--_state, attr(data-connecting));
  }

  [data-live='connected'] & &-live {
    --_tone: var(--_success);
    --_state: attr(data-connected);
  }

  [data-live='disconnected'] & &-live {
    --_tone: var(--_danger);
    --_state: attr(data-offline);
  }

  & .flash-message {
    --_tone: var(--_accent);
    margin: 0 0 1rem;
    padding: 0.6rem 1rem;
    border: 1px solid color-mix(in srgb, var(--_tone) 30%, transparent);
    border-radius: var(--_radius);
    background: color-mix(in srgb, var(--_tone) 9%, var(--_surface));
    overflow-wrap: anywhere;
  }

  & .flash-success {
    --_tone: var(--_success);
  }

  & .flash-warning {
    --_tone: var(--_warning);
  }

  & .flash-error {
    --_tone: var(--_danger);
  }

  @media (max-width: 52rem) {
    display: block;

    &-side {
      position: static;
      flex-flow: row wrap;
      justify-content: space-between;
      height: auto;
      border-inline-end: 0;
      border-bottom: var(--_border);

      & nav {
        display: flex;
        flex: 1 0 100%;
        order: 1;
        padding: 0.25rem 0.5rem 0.5rem;
        white-space: nowrap;
      }

      & nav[popover] {
        position: fixed;
        inset-block: 0;
        inset-inline: auto 0;
        display: none;
        width: min(19rem, 85vw);
        padding: 0.75rem;
        white-space: normal;
      }

      & nav:popover-open {
        display: grid;
      }

      & nav::backdrop {
        background: rgb(0 0 0 / 45%);
      }
    }

    & &-menu {
      display: inline-flex;
      order: 1;
      margin-block: 0.375rem 0.75rem;
      margin-inline: auto 1rem;
    }

    &-live {
      flex-basis: auto;
    }

    &-title,
    &-foot {
      margin: 0;
      padding: 0.75rem 1rem 0.25rem;
    }
  }
`
