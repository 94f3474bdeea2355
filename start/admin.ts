import type { ResourcePagesDefinition } from 'adonis-anemone/pages'
import { resources } from '#start/resources'

export const adminResources: Record<string, ResourcePagesDefinition> = {
  projects: { ...resources.projects, group: 'Work' },
  tickets: {
    ...resources.tickets,
    group: 'Work',
    sections: {
      Ticket: ['title', 'project', 'body', 'attachment'],
      Planning: ['status', 'assignee', 'points', 'dueOn', 'labels', 'checklist'],
    },
    filters: ['project', 'status', 'assignee', 'labels', 'dueOn'],
    views: {
      unfinished: 'NOT status:done',
      overdue: ({ today }) => ({
        filter: `dueOn:<${today} NOT status:done`,
        sort: 'dueOn',
        count: true,
      }),
      mine: ({ ctx }) => ({ where: { assigneeId: ctx.auth.getUserOrFail().id }, count: true }),
    },
    totals: ['points'],
  },
  comments: { ...resources.comments, group: 'Work' },
  labels: { ...resources.labels, group: 'Settings' },
  users: { ...resources.users, group: 'Settings' },
}
