import type { PropsWithChildren } from '@kitajs/html'
import { ResourceChart } from 'adonis-anemone/pages'
import type { ResourceRecord } from 'adonis-anemone/resources'
import { Head, httpContext, Suspense } from 'adonis-anemone/views'
import type Project from '#models/project'
import Ticket from '#models/ticket'
import { ProjectHeader } from '#views/components/project_header'

export default function ReportPage({ project }: { project: ResourceRecord<Project> }) {
  const where = { projectId: project.id }

  return (
    <>
      <Head title={`${project.name} report`} />
      <ProjectHeader project={project} />
      <div class="stack">
        <Streamed>
          <ResourceChart of={Ticket} where={where} groupBy="status" select="sum:points" />
        </Streamed>
        {httpContext().auth.user && (
          <Streamed>
            <ResourceChart
              of={Ticket}
              title="Unfinished points by assignee"
              where={{ ...where, status: ['open', 'doing'] }}
              groupBy="assignee"
              select="sum:points"
            />
          </Streamed>
        )}
      </div>
    </>
  )
}

function Streamed({ children }: PropsWithChildren) {
  return (
    <Suspense
      fallback={<p class="panel muted">Adding up…</p>}
      catch={() => <p class="panel muted">These figures are unavailable right now.</p>}
    >
      {children}
    </Suspense>
  )
}
