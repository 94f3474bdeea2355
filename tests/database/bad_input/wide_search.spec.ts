import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { useTables } from '#tests/fixtures/resources/tables'
import { useSetting } from '#tests/support/settings'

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
    const refusal = { code: 'E_LIMIT_EXCEEDED', extensions: { limit: 'filterValues' } }
    assert.containSubset(await failureOf(search(2_000)), refusal)

    useSetting('anemone.limits.filterValues', 40)
    assert.containSubset(await search(2), { total: 0 })
    assert.containSubset(await failureOf(search(3)), refusal)
  })
})
