import type { Children } from '@kitajs/html'
import { Live } from '../../live/internal.js'
import { OptionalLink } from '../layout/components.js'
import { figure } from '../styles/chart.js'
import { visuallyHidden } from '../styles/elements.js'
import { theme } from '../styles/theme.js'
import type { Plot } from './plot.js'

interface CardProps {
  href?: string
  title: string
  subtitle?: string
  class?: string
  children?: Children
}

export function Card({ href, title, subtitle, class: own, children }: CardProps): JSX.Element {
  return (
    <figure class={[theme, figure, own]}>
      <figcaption>
        <b>
          <OptionalLink href={href} text={title} />
        </b>
        <Note text={subtitle} />
      </figcaption>
      {children}
      <Live />
    </figure>
  )
}

/** It is live too, since the viewer may gain access. */
export function Denied({ children }: { children?: Children }): JSX.Element {
  return (
    <>
      {children}
      <Live />
    </>
  )
}

export function Note({ text }: { text?: string }): JSX.Element {
  return text ? <p class={`${figure}-note`}>{text}</p> : <></>
}

interface DataTableProps {
  title: string
  /** Of the first column. */
  heading: string
  plot: Plot
  /** A last column, with a text for each group. */
  extra?: { heading: string; texts: string[] }
}

export function DataTable({ title, heading, plot, extra }: DataTableProps): JSX.Element {
  const headings = [
    heading,
    ...plot.series.map(({ text }) => text),
    ...(extra ? [extra.heading] : []),
  ]

  return (
    <table>
      <caption class={visuallyHidden}>{title}</caption>
      <thead>
        <tr>
          {headings.map((text) => (
            <th scope="col">{text}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {plot.groups.map((group, index) => (
          <tr>
            <th scope="row">{group.text}</th>
            {plot.values[index].map(({ text }) => (
              <td>{text}</td>
            ))}
            {extra && <td>{extra.texts[index]}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
