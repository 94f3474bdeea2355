import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { HasMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulColumn as field,
  resourcefulHasMany,
  withResourceful,
} from 'adonis-anemone/resources'
import type { DateTime } from 'luxon'
import { insert, stored } from '#tests/fixtures/keys/shops'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { OPEN } from '#tests/fixtures/resources/rules'
import { useTables } from '#tests/fixtures/resources/tables'

const ownRows = () =>
  compose(
    BaseModel,
    withResourceful({ accessControlFilters: OPEN, scope: (query) => query.where('owner', 'me') })
  )

class Reading extends ownRows() {
  static table = 'key_readings'

  @field.integer({ isPrimary: true }) declare meter: number
  @field.dateTime({ isPrimary: true }) declare at: DateTime
  @field.string() declare owner: string
  @field.string() declare name: string
}

/** It marks only one column of the table's key. */
class HalfKeyed extends ownRows() {
  static table = 'key_readings'

  @field.integer({ isPrimary: true }) declare meter: number
  @field.integer() declare siteId: number
  @field.string() declare name: string
}

class Bay extends compose(
  BaseModel,
  withResourceful({ accessControlFilters: OPEN, softDelete: 'deletedAt' })
) {
  static table = 'key_bays'

  @field.integer({ isPrimary: true }) declare siteId: number
  @field.integer({ isPrimary: true }) declare number: number
}

class Site extends modelOn('key_sites') {
  @resourcefulHasMany(() => Bay, { foreignKey: 'siteId', nested: true })
  declare bays: HasMany<typeof Bay>

  @resourcefulHasMany(() => HalfKeyed, { foreignKey: 'siteId', nested: true })
  declare readings: HasMany<typeof HalfKeyed>
}

const AMBIGUOUS = { status: 409, code: 'E_AMBIGUOUS_KEY' }
const AT = '2030-01-01T08:00:00.123Z'

test.group('Keys that several rows have', (group) => {
  useTables(group, {
    key_sites: (table) => void table.increments(),
    key_bays(table) {
      for (const name of ['site_id', 'number']) table.integer(name)
      table.datetime('deleted_at')
      table.primary(['site_id', 'number'])
    },
    key_readings(table) {
      for (const name of ['meter', 'site_id']) table.integer(name)
      table.datetime('at', { precision: 6, useTz: false })
      for (const name of ['owner', 'name']) table.string(name)
      table.primary(['meter', 'at'])
    },
  })

  group.each.setup(async () => {
    await insert('key_sites', 'id', [[1]])
    await insert('key_readings', 'meter at site_id owner name', [
      [1, '2030-01-01 08:00:00.123401', 1, 'me', 'A'],
      [1, '2030-01-01 08:00:00.123402', 1, 'you', 'B'],
      [2, '2030-01-01 08:00:00.123401', 2, 'you', 'C'],
      [2, '2030-01-01 08:00:00.123402', 2, 'you', 'D'],
      [3, '2030-01-01 08:00:00.123401', 2, 'me', 'E'],
    ])
  })

  test('a write does not reach a hidden row with the same key', async ({ assert }) => {
    const records = resource(HalfKeyed, contextOf())
    assert.containSubset(await records.read(1), { name: 'A' })
    for (const write of [
      () => records.update(1, { name: 'Z' }),
      () => records.delete(1),
      () => resource(Site, contextOf()).update(1, { readings: [{ meter: 1, name: 'Z' }] }),
    ])
      assert.containSubset(await failureOf(write()), AMBIGUOUS)
    assert.deepEqual(await stored('key_readings', 'name'), [...'ABCDE'])
  })

  test('a new child is told that its key is held in the bin', async ({ assert }) => {
    const write = (...bays: object[]) => resource(Site, contextOf()).update(1, { bays })
    await write({ number: 1 })
    await write()
    const { errors } = await failureOf(write({ number: 1 }))
    assert.containSubset(errors, [{ field: 'bays.0.number', rule: 'unique' }])
    assert.include(errors[0].message, 'is held by a deleted Bay')
  })

  test('hidden rows with one key are not found', async ({ assert }) => {
    const error = await failureOf(resource(Reading, contextOf()).delete([2, AT]))
    assert.containSubset(error, { status: 404 })
  })

  test('a new row does not pass a scope as another with its key', async ({ assert }) => {
    const data = { meter: 3, at: AT, owner: 'you', name: 'Z' }
    assert.containSubset(await failureOf(resource(Reading, contextOf()).create(data)), AMBIGUOUS)
    assert.deepEqual(await stored('key_readings', 'name'), [...'ABCDE'])
  })
})
