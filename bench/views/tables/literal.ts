import { escapeHtml } from '@kitajs/html'
import type { Row } from '../rows.js'

const line = (row: Row) =>
  `<tr class="${row.status}"><td>${row.id}</td><td><a href="/tickets/${row.id}">${escapeHtml(row.title)}</a></td><td>${escapeHtml(row.assignee)}</td><td>${row.points}</td></tr>`

export const render = (rows: Row[]) =>
  `<html lang="en"><head><title>Tickets</title></head><body><nav><a href="/">Home</a></nav><main><table><tbody>${rows.map(line).join('')}</tbody></table></main></body></html>`
