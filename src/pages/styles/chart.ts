import { css } from '../../views/internal.js'

/** The card of a stat or a chart. The first five colours are those of the badges. */
export const figure = css`
  container-type: inline-size;
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 0.875rem;
  width: 100%;
  min-width: 0;
  margin: 0;
  padding: 1rem 1.25rem;
  border: var(--_border);
  border-radius: calc(var(--_radius) * 1.5);
  background: var(--_surface);
  font-variant-numeric: tabular-nums;

  & [data-tone='0'] {
    --_tone: var(--anemone-chart-1, var(--_accent));
  }

  & [data-tone='1'] {
    --_tone: var(--anemone-chart-2, light-dark(#c9820a, #e8ae3c));
  }

  & [data-tone='2'] {
    --_tone: var(--anemone-chart-3, light-dark(#2da064, #4cc286));
  }

  & [data-tone='3'] {
    --_tone: var(--anemone-chart-4, light-dark(#2b9bd0, #4fb6e6));
  }

  & [data-tone='4'] {
    --_tone: var(--anemone-chart-5, light-dark(#d3599b, #e87db6));
  }

  & [data-tone='5'] {
    --_tone: var(--anemone-chart-6, light-dark(#9c4a22, #d9774a));
  }

  & [data-tone='6'] {
    --_tone: var(--anemone-chart-7, light-dark(#0f6468, #8fe3dc));
  }

  & [data-tone='7'] {
    --_tone: var(--anemone-chart-8, light-dark(#859a12, #c3d44e));
  }

  & [data-tone='none'] {
    --_tone: var(--_muted);
  }

  & [data-tone='other'] {
    --_tone: var(--_line-strong);
  }

  & p {
    margin: 0;
  }

  & > figcaption {
    overflow-wrap: anywhere;

    & > b {
      font-size: 0.9375rem;
      font-weight: 600;
    }

    & a {
      color: inherit;
      text-decoration: none;
    }

    & a:hover {
      color: var(--_accent);
      text-decoration: underline;
    }
  }

  &-note {
    color: var(--_muted);
    font-size: 0.8125rem;
  }

  &-picture {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0.875rem;
    font-size: 0.8125rem;
    line-height: 1.25;
  }

  &-empty {
    display: grid;
    flex: 1;
    place-content: center;
    min-height: 8rem;
    max-height: 20rem;
    color: var(--_muted);
    text-align: center;
  }
`

export const stat = css`
  && {
    gap: 0.125rem;
  }

  &:has(a):hover {
    border-color: var(--_accent);
  }

  & a::after {
    content: '';
    position: absolute;
    inset: 0;
  }

  &-value {
    font-size: clamp(0.875rem, 145cqi / var(--_characters, 7), 1.75rem);
    font-weight: 600;
    line-height: 1.5;
    overflow-wrap: anywhere;
  }

  &-value[data-length='medium'] {
    --_characters: 12;
  }

  &-value[data-length='long'] {
    --_characters: 16;
  }

  &-value[data-length='longer'] {
    --_characters: 24;
  }

  &-change {
    color: var(--_text);
    font-weight: 600;
  }

  && > svg {
    flex: none;
    height: 2.75rem;
    margin-top: auto;
    padding-top: 0.5rem;
  }
`

/** The SVG of bars and lines. It holds no text, so it can be mirrored. */
export const marks = css`
  display: block;
  width: 100%;
  height: 100%;
  overflow: visible;
  forced-color-adjust: none;

  &:dir(rtl) {
    scale: -1 1;
  }

  & svg {
    overflow: visible;
  }

  & line {
    stroke: var(--_line);
    shape-rendering: crispEdges;
  }

  & line[data-zero] {
    stroke: var(--_line-strong);
  }

  & rect,
  & circle {
    fill: var(--_tone);
  }

  & circle {
    stroke: var(--_surface);
  }

  & path {
    fill: none;
    stroke: var(--_tone);
    stroke-width: 2;
    stroke-linejoin: round;
    stroke-linecap: round;
    vector-effect: non-scaling-stroke;
  }

  & path[data-area] {
    fill: var(--_tone);
    fill-opacity: 0.12;
    stroke: none;
  }
`

export const timePlot = css`
  display: grid;
  flex: 1;
  grid-template: minmax(13rem, 1fr) / auto minmax(0, 1fr);
  gap: 0.625rem;
  max-height: 20rem;
  padding-block: 0.5rem 2.25rem;
  padding-inline-end: 0.5rem;

  &-axis {
    display: flex;
    flex-direction: column-reverse;
    align-items: end;
    justify-content: space-between;
    color: var(--_muted);
    font-size: 0.75rem;
    line-height: 0;
    white-space: nowrap;
  }

  & > svg,
  &-periods {
    grid-area: 1 / 2;
    contain: size;
  }

  &-periods {
    position: relative;
    display: flex;

    & > div {
      display: flex;
      flex: 1 1 0;
      justify-content: center;
      min-width: 0;
    }

    & > div:hover {
      background: color-mix(in srgb, var(--_text) 6%, transparent);
    }

    & > div > div {
      inset-block-start: 0;
      inset-inline-end: 0;
    }

    & > [data-late] > div {
      inset-inline: 0 auto;
    }
  }

  & [data-width] {
    position: absolute;
    top: calc(100% + 0.375rem);
    display: none;
    color: var(--_muted);
    font-size: 0.75rem;
    text-align: center;
    white-space: nowrap;
  }

  & small {
    display: block;
    font-size: inherit;
  }

  @container (width < 26rem) {
    & [data-width='narrow'] {
      display: block;
    }
  }

  @container (26rem <= width < 46rem) {
    & [data-width='medium'] {
      display: block;
    }
  }

  @container (width >= 46rem) {
    & [data-width='wide'] {
      display: block;
    }
  }
`

export const bars = css`
  display: grid;
  grid-template-columns: fit-content(32%) minmax(0, 1fr) auto;
  column-gap: 0.75rem;

  &-row {
    position: relative;
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;

    & > svg {
      height: 2.125rem;
    }

    & > div {
      inset-block-end: 90%;
      inset-inline-end: 0;
    }
  }

  &[data-beside] svg {
    height: 3.5rem;
  }

  &-label {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }

  &-value {
    justify-self: end;
    font-weight: 600;
    white-space: nowrap;
  }

  &-axis {
    display: flex;
    grid-column: 2;
    justify-content: space-between;
    margin-top: 0.25rem;
    color: var(--_muted);
    font-size: 0.75rem;
    white-space: nowrap;

    & > span {
      display: flex;
      justify-content: center;
      width: 0;
    }
  }

  @container (width < 36rem) {
    &[data-crowded] &-axis > span:not(:first-child, :last-child) {
      visibility: hidden;
    }
  }

  @container (width < 24rem) {
    grid-template-columns: minmax(0, 1fr) auto;

    &-row {
      margin-bottom: 0.375rem;
    }

    &-row > svg {
      grid-area: 2 / 1 / 3 / -1;
      height: 1.25rem;
    }

    &-axis {
      grid-column: 1 / -1;
      margin-top: 0;
    }

    &-axis > span:first-child {
      justify-content: start;
    }

    &-axis > span:last-child {
      justify-content: end;
    }
  }
`

export const shares = css`
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: center;
  gap: 1rem 2rem;
  min-height: 15rem;
  padding-block: 0.5rem;

  &-ring {
    display: grid;
    place-items: center;
    width: 11rem;
    color: var(--_muted);
    text-align: center;

    & > * {
      grid-area: 1 / 1;
    }

    & svg {
      width: 100%;
      forced-color-adjust: none;
    }

    & svg:dir(rtl) {
      scale: -1 1;
    }

    & circle {
      fill: none;
      stroke: var(--_tone, transparent);
      stroke-width: 15;
    }

    & circle:only-child {
      stroke: var(--_sunken);
    }

    & b {
      display: block;
      color: var(--_text);
      font-size: 1.375rem;
      font-weight: 600;
    }

    & b[data-long] {
      font-size: 0.9375rem;
    }
  }

  &-legend {
    display: grid;
    flex: 1 1 13rem;
    grid-template-columns: minmax(0, 1fr) auto auto;
    align-items: center;
    gap: 0.5rem 0.875rem;
    min-width: 0;
    max-width: 26rem;

    & > bdi {
      justify-self: end;
      font-weight: 600;
      white-space: nowrap;
    }

    & > bdi + bdi {
      color: var(--_muted);
      font-weight: 400;
    }
  }
`

export const legend = css`
  display: flex;
  flex-wrap: wrap;
  gap: 0.375rem 1rem;

  & > * {
    max-width: min(100%, 14rem);
  }

  &-key {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    min-width: 0;

    &::before {
      content: '';
      flex: none;
      width: 0.625rem;
      height: 0.625rem;
      border-radius: 50%;
      background: var(--_tone);
      forced-color-adjust: none;
    }

    & > bdi {
      display: -webkit-box;
      overflow: hidden;
      overflow-wrap: anywhere;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 2;
    }
  }
`

export const tip = css`
  position: absolute;
  z-index: 1;
  display: none;
  grid-template-columns: minmax(0, auto) auto;
  gap: 0.25rem 1rem;
  max-width: min(100%, 18rem);
  padding: 0.5rem 0.75rem;
  border: var(--_border);
  border-radius: var(--_radius);
  background: var(--_surface);
  box-shadow: 0 2px 10px rgb(0 0 0 / 15%);
  overflow-wrap: anywhere;
  pointer-events: none;

  :hover > & {
    display: grid;
  }

  & > b {
    grid-column: 1 / -1;
    font-weight: 600;
  }

  & > bdi {
    justify-self: end;
    white-space: nowrap;
  }
`

/** Screen readers always have the table. The disclosure before it shows it to everyone else. */
export const dataTable = css`
  font-size: 0.8125rem;

  & summary {
    width: fit-content;
    color: var(--_muted);
    cursor: pointer;
  }

  & > div {
    overflow-x: auto;
  }

  & details:not([open]) + div {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: clip;
    clip-path: inset(50%);
  }

  & table {
    width: 100%;
    margin-top: 0.5rem;
    border-collapse: collapse;
  }

  & th,
  & td {
    padding: 0.3rem 0.5rem;
    border-top: var(--_border);
    font-weight: 400;
    text-align: end;
  }

  & tr > :first-child {
    min-width: 7rem;
    padding-inline-start: 0;
    text-align: start;
    overflow-wrap: anywhere;
  }

  & thead th {
    border-top: 0;
    color: var(--_muted);
  }

  & td {
    white-space: nowrap;
  }
`

export const overview = css`
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr));
  gap: 1rem;
  margin-bottom: 1rem;

  &&-stats {
    display: flex;
    flex-wrap: wrap;
  }

  &-stats > * {
    flex: 1 1 9rem;
  }

  &-stats > :has(svg, [data-length]) {
    flex-basis: 14rem;
  }
`
