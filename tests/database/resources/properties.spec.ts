import { afterFetch } from '@adonisjs/lucid/orm'
import { test } from '@japa/runner'
import { resource } from 'adonis-anemone/resources'
import fc from 'fast-check'
import { contextOf } from '#tests/fixtures/resources/callers'
import {
  type FieldName,
  rankOf,
  seedSamples,
  VALUES,
} from '#tests/fixtures/resources/random_samples'
import { Sample } from '#tests/fixtures/resources/sample'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'

/** A filter's text, and what it means for a plain object. */
type Filter = { text: string; holds: (row: any) => boolean }

const FIELDS = Object.keys(VALUES) as FieldName[]
/** The order of text is each database's own. */
const ORDERED = FIELDS.filter((field) => field !== 'text' && field !== 'size')

const quote = (value: unknown) => JSON.stringify(String(value))
const escape = (text: string) => text.replace(/[^\p{L}]/gu, '\\$&')
const valueOf = (field: FieldName) => fc.constantFrom<unknown>(...VALUES[field])
const fragment = fc.constantFrom('a', 'B', 'ö', 'Ö', 'o', '%', '_', '*', '"', '\\', ' ', 'l')
const contains = (text: string | null, part: string) =>
  text?.toLowerCase().includes(part.toLowerCase()) ?? false

const leaf: fc.Arbitrary<Filter> = fc.oneof(
  fc.constantFrom(...FIELDS).chain((field) =>
    valueOf(field).map((value) => ({
      text: `${field}:${quote(value)}`,
      holds: (row) => row[field] === value,
    }))
  ),
  fc.constantFrom(...ORDERED).chain((field) =>
    fc
      .tuple(valueOf(field), valueOf(field), fc.boolean(), fc.boolean())
      .map(([from, to, withFrom, withTo]) => ({
        text: `${field}:${withFrom ? '[' : '{'}${from} TO ${to}${withTo ? ']' : '}'}`,
        holds(row) {
          const [low, rank, high] = [from, row[field], to].map((value) => rankOf(field, value))
          return (
            rank >= 0 &&
            (withFrom ? rank >= low : rank > low) &&
            (withTo ? rank <= high : rank < high)
          )
        },
      }))
  ),
  fc
    .constantFrom(...FIELDS)
    .map((field) => ({ text: `_exists_:${field}`, holds: (row) => row[field] !== null })),
  valueOf('day').map((day) => ({
    text: `moment:${day}`,
    holds: (row) => row.moment?.startsWith(day) ?? false,
  })),
  fragment.map((part) => ({
    text: `text:*${escape(part)}*`,
    holds: (row) => contains(row.text, part),
  })),
  fragment.map((part) => ({
    text: escape(part),
    holds: (row) => contains(row.text, part) || contains(row.size, part),
  }))
)

const { filter } = fc.letrec<{ filter: Filter }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 4 },
    leaf,
    tie('filter').map(({ text, holds }) => ({ text: `NOT ${text}`, holds: (row) => !holds(row) })),
    fc
      .tuple(tie('filter'), fc.constantFrom(' AND ', ' ', ' OR '), tie('filter'))
      .map(([left, joint, right]) => ({
        text: `(${left.text}${joint}${right.text})`,
        holds: (row) =>
          joint === ' OR '
            ? left.holds(row) || right.holds(row)
            : left.holds(row) && right.holds(row),
      }))
  ),
}))

const sortOn = (fields: FieldName[]) =>
  fc.uniqueArray(fc.record({ field: fc.constantFrom(...fields), descending: fc.boolean() }), {
    maxLength: 3,
    selector: ({ field }) => field,
  })

const sortText = (terms) => terms.map(({ field, descending }) => (descending ? `-${field}` : field))
const idsOf = (records: any[]) => records.map(({ id }) => id)

test.group('resources | properties', (group) => {
  useTables(group, SAMPLE_TABLES)
  const samples = () => resource(Sample, contextOf())

  test('a random filter agrees with a plain evaluation', async ({ assert }) => {
    const rows = await seedSamples(60, 1)
    const property = fc.asyncProperty(filter, async ({ text, holds }) => {
      const { records } = await samples().list({ filter: text, perPage: 200 })
      assert.deepEqual(idsOf(records), idsOf(rows.filter(holds)), text)
    })
    await fc.assert(property, { seed: 1, numRuns: 500 })
  })

  test('a random sort agrees with a plain one, with nulls last', async ({ assert }) => {
    const rows = await seedSamples(40, 2)
    const property = fc.asyncProperty(sortOn([...ORDERED, 'size']), async (terms) => {
      const place = (row, { field, descending }) =>
        row[field] === null ? 99 : rankOf(field, row[field]) * (descending ? -1 : 1)
      const expected = rows.toSorted(
        (a, b) =>
          terms.map((term) => place(a, term) - place(b, term)).find(Boolean) ??
          (a.id - b.id) * (terms.at(-1)?.descending ? -1 : 1)
      )
      const { records } = await samples().list({ sort: sortText(terms), perPage: 200 })
      assert.deepEqual(idsOf(records), idsOf(expected))
    })
    await fc.assert(property, { seed: 2, numRuns: 100 })
  })

  test('paging visits each row once, by number and by cursor', async ({ assert }) => {
    const rows = await seedSamples(40, 3)
    const property = fc.asyncProperty(
      sortOn(FIELDS),
      fc.integer({ min: 2, max: 12 }),
      async (terms, perPage) => {
        const options = { sort: sortText(terms), perPage, fields: 'id' }
        const [byNumber, byCursor]: any[][] = [[], []]

        for (let page = 1; page <= Math.ceil(rows.length / perPage); page++) {
          const { records, total } = await samples().list({ ...options, page })
          assert.equal(total, rows.length)
          byNumber.push(...records)
        }
        for (let cursor: string | null = ''; cursor !== null && byCursor.length <= rows.length;) {
          const { records, nextCursor } = await samples().list({ ...options, cursor })
          assert.isNotEmpty(records)
          byCursor.push(...records)
          cursor = nextCursor
        }

        assert.sameMembers(idsOf(byNumber), idsOf(rows))
        assert.deepEqual(byCursor, byNumber)
      }
    )
    await fc.assert(property, { seed: 3, numRuns: 80 })
  })

  test('rows and instances give the same JSON, which is what was sent', async ({ assert }) => {
    let instances = 0
    class Hooked extends Sample {
      static table = Sample.table

      @afterFetch()
      static count(found: unknown[]) {
        instances += found.length
      }
    }

    const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'))
    const instant = fc
      .date({ min: new Date('1000-01-02'), max: new Date('9999-12-30'), noInvalidDate: true })
      .map((date) => date.toISOString())
    const json = fc.oneof(
      text,
      fc.integer(),
      fc.boolean(),
      fc.constant(null),
      fc.array(fc.integer())
    )
    const fields = {
      text,
      ratio: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
      amount: fc.integer(),
      big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String),
      price: fc.integer().map((cents) => (cents / 100).toFixed(2)),
      flag: fc.boolean(),
      day: instant.map((iso) => iso.slice(0, 10)),
      moment: instant,
      bytes: fc.uint8Array({ maxLength: 16 }).map((bytes) => Buffer.from(bytes).toString('base64')),
      settings: fc.dictionary(fc.constantFrom('a', 'b', 'isDirty', 'toString'), json, {
        noNullPrototype: true,
      }),
      items: fc.array(json),
    }
    const nullable = Object.entries(fields).map(([name, values]) => [
      name,
      fc.option<unknown>(values),
    ])

    const property = fc.asyncProperty(fc.record(Object.fromEntries(nullable)), async (data) => {
      const { id } = await samples().create(data)
      const fromRow = await samples().find(id)
      const fromInstance = await resource(Hooked, contextOf()).find(id)
      assert.equal(JSON.stringify(fromRow), JSON.stringify(fromInstance))
      assert.deepEqual(fromRow, { ...data, id, size: null })
    })
    await fc.assert(property, { seed: 4, numRuns: 150 })
    assert.equal(instances, 150)
  })

  test('builds no instance for a list that needs none', async ({ assert }) => {
    let built = 0
    class Counted extends Sample {
      static table = Sample.table

      constructor() {
        super()
        built++
      }
    }
    await seedSamples(5, 5)
    assert.containSubset(await resource(Counted, contextOf()).list(), { total: 5 })
    assert.equal(built, 0)
  })
})
