import { attrs } from 'adonis-anemone/views'
import { type Status, STATUS_NAMES } from '#models/ticket'

export function StatusBadge({ status, count }: { status: Status; count?: number }) {
  const name = STATUS_NAMES[status]
  return (
    <span {...attrs({ class: ['badge', `status-${status}`] })} safe>
      {count === undefined ? name : `${count} ${name.toLowerCase()}`}
    </span>
  )
}
