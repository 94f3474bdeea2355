import type { OverviewEntry } from 'adonis-anemone/pages'

const unfinished = 'NOT status:done'

/** The dashboard on the admin's index. */
export const overview: OverviewEntry[] = [
  { of: 'tickets', title: 'Unfinished tickets', filter: unfinished },
  { of: 'tickets', title: 'Unfinished points', select: 'sum:points', filter: unfinished },
  { of: 'tickets', title: 'New tickets', trend: 'createdAt:day' },
  { of: 'tickets', type: 'lines', groupBy: 'createdAt:week', last: 12 },
  { of: 'tickets', type: 'shares', groupBy: 'status' },
  {
    of: 'tickets',
    title: 'Points by assignee',
    groupBy: 'assignee',
    splitBy: 'status',
    select: 'sum:points',
  },
  {
    of: 'tickets',
    title: 'Tickets due',
    groupBy: 'dueOn:week',
    splitBy: 'project',
    filter: unfinished,
  },
]
