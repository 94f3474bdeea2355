import { invoices, lines } from './app.js'
import { byDialect } from './data.js'

interface Case {
  /** Both sides give the values of each row that they find, which must agree. */
  anemone(): Promise<unknown[][]>
  /** The statements that an expert would write for this database and this data. */
  expert: string[]
}

const PAGE = { fields: 'id', perPage: 200 } as const

const rowsOf = (records: object[]) => records.map((record) => Object.values(record))

/** A numbered page, which needs the total too. */
function page(of: typeof invoices | typeof lines, filter: string, where: string): Case {
  const rows = `from ${of.model.table} as p where ${where}`
  return {
    async anemone() {
      const { records, total } = await (of as typeof lines).list({ ...PAGE, filter })
      return [...rowsOf(records), [total]]
    },
    expert: [`select id ${rows} order by id limit 200`, `select count(*) ${rows}`],
  }
}

const bulk = `select 1 from bench_lines where invoice_id = p.id and sku = 'S7' and quantity > 5`

const kg = byDialect({
  sqlite: `size ->> 'kg'`,
  postgres: `cast(size -> 'kg' as numeric)`,
  mysql: `cast(json_value(size, '$.kg') as double)`,
})

/** SQLite's own sum of decimals is not exact. */
const total = byDialect({
  sqlite: 'sum(cast(round(amount * 100) as integer)) / 100.0',
  postgres: 'sum(amount)',
  mysql: 'sum(amount)',
})

const isSummer = `sold_at >= '2025-03-30 01:00:00' and sold_at < '2025-10-26 01:00:00'
  or sold_at >= '2026-03-29 01:00:00' and sold_at < '2026-10-25 01:00:00'`

const monthInBerlin = byDialect({
  sqlite: `date(sold_at, case when ${isSummer} then '+2 hours' else '+1 hour' end, 'start of month')`,
  postgres: `cast(cast(date_trunc('month', sold_at at time zone 'Europe/Berlin') as date) as text)`,
  mysql: `date_format(sold_at + interval (case when ${isSummer} then 2 else 1 end) hour, '%Y-%m-01')`,
})

const lastThree = `select id, invoice_id, row_number() over (partition by invoice_id order by amount desc, id desc) as place
  from bench_lines where invoice_id <= 200 and quantity > 2`

export const CASES: Record<string, Case> = {
  'One related row': page(invoices, 'lines:(sku:S7 AND quantity:>5)', `exists (${bulk})`),
  'No such related row': page(
    invoices,
    'NOT lines:(sku:S7 AND quantity:>5)',
    `not exists (${bulk})`
  ),
  'Filter by a path': page(lines, 'size.kg:>1000', `${kg} > 1000`),
  'Sort by a path': {
    anemone: () =>
      lines
        .list({ ...PAGE, sort: '-size.kg' })
        .then(({ records, total: all }) => [...rowsOf(records), [all]]),
    expert: [
      `select id from bench_lines order by ${kg} desc, id desc limit 200`,
      'select count(*) from bench_lines',
    ],
  },
  'An array holds a value': page(
    lines,
    'tags:t7',
    byDialect({
      sqlite: `exists (select 1 from json_each(tags) where value = 't7')`,
      postgres: `tags @> '"t7"'`,
      mysql: `json_contains(tags, '"t7"')`,
    })
  ),
  'Three lines for each of 200 invoices': {
    async anemone() {
      const include = {
        lines: { fields: 'id', sort: '-amount', limit: 3, filter: 'quantity:>2' },
      } as const
      const { records } = await invoices.list({ ...PAGE, include, cursor: '' })
      return [
        ...records.map(({ id }) => [id]),
        ...rowsOf(records.flatMap((record) => record.lines)),
      ]
    },
    expert: [
      'select id from bench_invoices order by id limit 200',
      `select id from (${lastThree}) as ranked where place <= 3 order by invoice_id, place`,
    ],
  },
  'Read aggregate fields of 200 invoices': {
    anemone: () =>
      invoices
        .list({ perPage: 200 })
        .then(({ records, total: all }) => [...rowsOf(records), [all]]),
    expert: [
      `select p.id, count(invoice_id), ${total} from (select id from bench_invoices order by id limit 200) as p
        left join bench_lines on invoice_id = p.id group by p.id order by p.id`,
      'select count(*) from bench_invoices',
    ],
  },
  'Filter by an aggregate field': page(
    invoices,
    'total:>55000',
    `(select ${total} from bench_lines where invoice_id = p.id) > 55000`
  ),
  'Sort by an aggregate field': {
    anemone: () =>
      invoices
        .list({ ...PAGE, sort: '-total' })
        .then(({ records, total: all }) => [...rowsOf(records), [all]]),
    expert: [
      `select p.id from bench_invoices as p left join bench_lines on invoice_id = p.id
        group by p.id order by coalesce(${total}, 0) desc, p.id desc limit 200`,
      'select count(*) from bench_invoices',
    ],
  },
  'Totals by month in a zone': {
    async anemone() {
      const { groups } = await lines.aggregate({
        groupBy: 'soldAt:month',
        select: 'sum:amount',
        timeZone: 'Europe/Berlin',
      })
      return groups.map((group) => [group['soldAt:month'], group.sum!.amount])
    },
    expert: [`select ${monthInBerlin} as period, ${total} from bench_lines group by 1 order by 1`],
  },
  'A top ten': {
    async anemone() {
      const { groups } = await lines.aggregate({
        groupBy: 'sku',
        select: 'sum:amount',
        sort: '-sum:amount',
        limit: 10,
      })
      return groups.map((group) => [group.sku, group.sum!.amount])
    },
    expert: [`select sku, ${total} from bench_lines group by sku order by 2 desc, sku limit 10`],
  },
}
