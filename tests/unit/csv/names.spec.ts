import { test } from '@japa/runner'
import { Names } from '../../../src/api/csv/names.js'

test.group('CSV import: the names of columns and choices', () => {
  test('a loose spelling matches only if it fits exactly one name', ({ assert }) => {
    const units = new Names(['mW', 'MW', 'kW'])

    assert.equal(units.one(' KW '), 'kW')
    assert.equal(units.one('MW'), 'MW')
    assert.isUndefined(units.one('mw'))
  })
})
