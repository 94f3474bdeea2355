import { css } from '../../views/internal.js'

export const timeline = css`
  margin: 0;
  padding: 1rem 1.25rem 0;
  list-style: none;
  overflow-wrap: anywhere;

  &:empty {
    display: none;
  }

  & > li {
    position: relative;
    padding-block: 0 1rem;
    padding-inline: 1.25rem 0;
    border-inline-start: var(--_border);
  }

  & > li:last-child {
    border-color: transparent;
  }

  & > li::before {
    content: '';
    position: absolute;
    top: 0.35rem;
    inset-inline-start: calc(-0.3rem - 0.5px);
    width: 0.6rem;
    height: 0.6rem;
    border-radius: 50%;
    background: var(--_line-strong);
  }

  & p,
  & dl,
  & dd {
    margin: 0;
  }

  & b {
    font-weight: 600;
  }

  & time {
    margin-inline-start: 0.375rem;
    font-size: 0.8125rem;
  }

  & dl > div {
    display: grid;
    grid-template-columns: min(8rem, 32%) minmax(0, 1fr);
    gap: 0.75rem;
    margin-top: 0.125rem;
  }

  & dt,
  & del {
    color: var(--_muted);
  }

  & ins {
    text-decoration: none;
  }
`
