import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { useTables } from '#tests/fixtures/resources/tables'

const COLUMNS = Array.from({ length: 20 }, (_, index) => `note${index}`)

test.group('bad input | a search of many text fields', (group) => {
  useTables(group, {
    res_wide(table) {
      table.increments()
      for (const name of COLUMNS) table.text(name)
    },
  })

  test('is refused before it holds more values than a database takes', async ({ assert }) => {
    class Wide extends modelOn('res_wide') {}
    for (const name of COLUMNS) resourcefulColumn.string({ columnName: name })(Wide.prototype, name)
    const search = (words: number) =>
      resource(Wide, contextOf()).list({ filter: 'a '.repeat(words) })

    assert.containSubset(await search(100), { total: 0 })
    const { code } = await failureOf(search(2_000))
    assert.equal(code, 'E_INVALID_QUERY')
  })
})
