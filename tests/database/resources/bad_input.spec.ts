import { test } from '@japa/runner'
import { resource } from 'adonis-anemone/resources'
import fc from 'fast-check'
import { apiAs } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { Task } from '#tests/fixtures/resources/models'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { ADMIN, GARDEN, useWorld, WEED } from '#tests/fixtures/resources/world'

const api = apiAs(ADMIN)

const NAMES = [
  'id',
  'text',
  'size',
  'ratio',
  'amount',
  'big',
  'price',
  'flag',
  'day',
  'moment',
  'bytes',
  'settings',
  'items',
  'title',
  'teamId',
  'code',
  'slug',
  'team',
  'tags',
  'team.name',
  'tags.slug',
  'constructor',
  '__proto__',
  'toString',
]
const ODD_TEXTS = [
  '',
  '*',
  '0',
  '-1',
  '1e309',
  '0.1',
  '2147483648',
  '9223372036854775807',
  '1'.repeat(70),
  'true',
  '0001-01-01',
  '9999-12-31',
  '9999-12-31T23:59:59.999-23:59',
  '0001-01-01T00:00:00+01:00',
  '2030-01-01T24:00:00Z',
  '\0',
  '?',
  '\\',
  "'",
  '🪸',
  'x'.repeat(300),
]
const SYNTAX = [
  ':',
  ':>',
  ':<=',
  ' ',
  '(',
  ')',
  '[',
  ']',
  '{',
  '}',
  ' TO ',
  ' OR ',
  ' AND ',
  'NOT ',
  '"',
  '-',
  '.',
  ',',
  '_exists_:',
  'sum:',
  'max:',
]

const name = fc.constantFrom(...NAMES)
const odd = fc.constantFrom(...ODD_TEXTS)
const soup = fc
  .array(fc.oneof(name, odd, fc.constantFrom(...SYNTAX)), { maxLength: 6 })
  .map((parts) => parts.join(''))
const clause = fc.tuple(name, fc.constantFrom(':', ':>', ':<='), odd).map((parts) => parts.join(''))
const resourceName = fc.constantFrom('samples', 'tasks', 'tags')

const value = fc.oneof(
  odd,
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(2 ** 31, -(2 ** 53), 1e308, GARDEN)
)
const record = fc.dictionary(name, value, { maxKeys: 2 })
const id = fc.oneof(fc.constantFrom(`${WEED}`, 'easy'), odd.filter(Boolean))

test.group('resources | bad input', (group) => {
  useWorld(group)
  useTables(group, SAMPLE_TABLES)

  test('no query gives a server error', async ({ assert }) => {
    const path = fc.oneof(
      fc.constantFrom('', '/_aggregate', `/${WEED}/tags`),
      id.map((one) => `/${encodeURIComponent(one)}`)
    )
    const other = fc.constantFrom(
      'sort',
      'fields',
      'include',
      'groupBy',
      'select',
      'page',
      'perPage',
      'cursor'
    )
    const query = fc.oneof(
      fc.record({ filter: fc.oneof(clause, soup) }),
      fc.dictionary(other, fc.oneof(name, soup), { maxKeys: 2 })
    )

    const property = fc.asyncProperty(resourceName, path, query, async (base, rest, parameters) => {
      const { status, text } = await api.get(base + rest, parameters)
      assert.isBelow(status, 500, text)
    })
    await fc.assert(property, { seed: 6, numRuns: 300 })
  })

  test('options that a controller passes on unchecked are used or refused', async ({ assert }) => {
    const option = fc.constantFrom(
      'filter',
      'sort',
      'fields',
      'include',
      'page',
      'perPage',
      'cursor'
    )
    const property = fc.asyncProperty(option, fc.jsonValue({ maxDepth: 1 }), async (key, given) => {
      const outcome = await resource(Task, contextOf(ADMIN))
        .list({ [key]: given })
        .then(
          () => 200,
          (error) => error.status ?? error
        )
      assert.oneOf(outcome, [200, 400])
    })
    await fc.assert(property, { seed: 8, numRuns: 200 })
  })

  test('no body gives a server error', async ({ assert }) => {
    const operation = fc.record({
      op: fc.constantFrom('create', 'update', 'delete'),
      id: fc.oneof(id, value),
      data: fc.oneof(record, value),
    })
    const request = fc.oneof(
      fc.tuple(fc.constant('POST'), fc.constant(''), record),
      fc.tuple(
        fc.constantFrom('PATCH', 'PUT'),
        id.map((one) => `/${encodeURIComponent(one)}`),
        record
      ),
      fc.tuple(
        fc.constant('PUT'),
        fc.constant(`/${WEED}/tags`),
        fc.record({ ids: fc.array(value, { maxLength: 3 }) })
      ),
      fc.tuple(
        fc.constant('POST'),
        fc.constant('/_batch'),
        fc.record({ operations: fc.array(operation, { maxLength: 2 }) })
      )
    )

    const property = fc.asyncProperty(resourceName, request, async (base, [method, rest, body]) => {
      const { status, text } = await api.call(method, base + rest, body)
      assert.isBelow(status, 500, text)
    })
    await fc.assert(property, { seed: 7, numRuns: 300 })
  })
})
