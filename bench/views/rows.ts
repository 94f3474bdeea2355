export interface Row {
  id: number
  title: string
  status: string
  assignee: string
  points: number
}

const STATUSES = ['open', 'doing', 'done']

/** One title in ten needs escaping. */
export function makeRows(count: number): Row[] {
  return Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    title:
      index % 10 === 0 ? `Escape <b> & co. in ticket ${index}` : `Mend the form of ticket ${index}`,
    status: STATUSES[index % STATUSES.length],
    assignee: `Member ${index % 7}`,
    points: index % 13,
  }))
}
