import { Edge } from 'edge.js'
import type { Row } from '../rows.js'

const edge = Edge.create({ cache: true })

edge.registerTemplate('layout', {
  template: `<html lang="en"><head><title>Tickets</title></head><body><nav><a href="/">Home</a></nav><main>{{{ $slots.main() }}}</main></body></html>`,
})

edge.registerTemplate('table', {
  template: `@component('layout')
<table><tbody>
@each(row in rows)
<tr class="{{ row.status }}"><td>{{ row.id }}</td><td><a href="/tickets/{{ row.id }}">{{ row.title }}</a></td><td>{{ row.assignee }}</td><td>{{ row.points }}</td></tr>
@end
</tbody></table>
@end`,
})

export const render = (rows: Row[]) => edge.renderSync('table', { rows })
