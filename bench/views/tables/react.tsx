/** @jsxImportSource react */
import type { ReactNode } from 'react'
import { renderToString } from 'react-dom/server'
import type { Row } from '../rows.js'

const Layout = ({ children }: { children?: ReactNode }) => (
  <html lang="en">
    <head>
      <title>Tickets</title>
    </head>
    <body>
      <nav>
        <a href="/">Home</a>
      </nav>
      <main>{children}</main>
    </body>
  </html>
)

const Table = ({ rows }: { rows: Row[] }) => (
  <table>
    <tbody>
      {rows.map((row) => (
        <tr key={row.id} className={row.status}>
          <td>{row.id}</td>
          <td>
            <a href={`/tickets/${row.id}`}>{row.title}</a>
          </td>
          <td>{row.assignee}</td>
          <td>{row.points}</td>
        </tr>
      ))}
    </tbody>
  </table>
)

export const render = (rows: Row[]) =>
  renderToString(
    <Layout>
      <Table rows={rows} />
    </Layout>
  )
