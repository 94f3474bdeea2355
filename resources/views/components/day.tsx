import { attrs } from 'adonis-anemone/views'
import { DateTime } from 'luxon'

export function Day({ iso }: { iso: string }) {
  return (
    <time {...attrs({ datetime: iso })} safe>
      {DateTime.fromISO(iso, { zone: 'utc', locale: 'en' }).toFormat('d LLL yyyy')}
    </time>
  )
}
