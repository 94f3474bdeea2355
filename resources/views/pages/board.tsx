import type { Page, ResourceRecord } from 'adonis-anemone/resources'
import { Head, route } from 'adonis-anemone/views'
import type Project from '#models/project'
import type Ticket from '#models/ticket'
import { type Status, STATUS_NAMES } from '#models/ticket'
import { ProjectHeader } from '#views/components/project_header'

interface Props {
  project: ResourceRecord<Project>
  columns: { status: Status; tickets: Page<ResourceRecord<Ticket>> }[]
}

export default function BoardPage({ project, columns }: Props) {
  return (
    <>
      <Head title={project.name} />
      <ProjectHeader project={project} />
      {columns.map(({ status, tickets }) => (
        <section>
          <h2 safe>{STATUS_NAMES[status]}</h2>
          <ul>
            {tickets.records.map((ticket) => (
              <li id={`ticket-${ticket.id}`}>
                <a href={route('tickets.show', [ticket.id])} safe>
                  {ticket.title}
                </a>
              </li>
            ))}
          </ul>
        </section>
      ))}
    </>
  )
}
