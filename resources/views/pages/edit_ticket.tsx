import { ResourceForm } from 'adonis-anemone/pages'
import type { ResourceRecord } from 'adonis-anemone/resources'
import { Head, route } from 'adonis-anemone/views'
import type Ticket from '#models/ticket'

export default function EditTicketPage({ ticket }: { ticket: ResourceRecord<Ticket> }) {
  return (
    <div class="form-page">
      <Head title={`Edit ${ticket.title}`} />
      <div class="page-header">
        <h1>Edit ticket</h1>
      </div>
      <ResourceForm
        of={ticket}
        action={route('tickets.update', [ticket.id])}
        method="PATCH"
        cancel={route('tickets.show', [ticket.id])}
        class="panel"
      />
    </div>
  )
}
