import { BaseModel, column } from '@adonisjs/lucid/orm'
import { test } from '@japa/runner'
import { iLike, JSONColumn } from 'adonis-anemone/resources'
import { failureOf } from '#tests/fixtures/resources/define'
import { useTables } from '#tests/fixtures/resources/tables'

const withSets = {
  serialize: (tags: Set<string>) => JSON.stringify({ set: [...tags] }),
  deserialize: (text: string) => new Set(JSON.parse(text).set),
}

class Note extends BaseModel {
  static table = 'res_notes'

  @column({ isPrimary: true }) declare id: number
  @column() declare order: string
  @column(JSONColumn()) declare data: unknown
  @column(JSONColumn({ serializer: withSets, columnName: 'labels' }))
  declare tags: Set<string> | null
}

test.group('resources | helpers for plain Lucid', (group) => {
  useTables(group, {
    res_notes(table) {
      table.increments()
      table.string('order')
      table.json('data')
      table.json('labels')
    },
  })

  test('JSONColumn keeps each kind of JSON value', async ({ assert }) => {
    for (const data of [{ a: [1] }, ['a', { b: 2 }], [], 'dark', 5, false, null]) {
      const { id } = await Note.create({ data })
      assert.deepEqual(await Note.findOrFail(id).then((note) => note.data), data)
    }
  })

  test('JSONColumn saves a change made in place, and takes a serializer', async ({ assert }) => {
    const { id } = await Note.create({ data: { theme: 'dark' }, tags: new Set(['a']) })
    const note: any = await Note.findOrFail(id)
    note.data.theme = 'light'
    await note.save()

    await note.refresh()
    assert.deepEqual([note.data, note.tags], [{ theme: 'light' }, new Set(['a'])])
  })

  test('iLike ignores case, takes wildcards literally and quotes the column', async ({
    assert,
  }) => {
    await Note.createMany(
      ['Motörhead', '100%', 'a_b', 'c:\\d', 'wow!', 'plain'].map((order) => ({ order }))
    )
    const find = async (name: string, value: string) => {
      const notes = await Note.query().whereRaw(...iLike(name, value))
      return notes.map(({ order }) => order)
    }

    assert.deepEqual(await find('order', 'TÖR'), ['Motörhead'])
    assert.deepEqual(await find('res_notes.order', '%'), ['100%'])
    assert.deepEqual(await find('order', '_'), ['a_b'])
    assert.deepEqual(await find('order', '\\'), ['c:\\d'])
    assert.deepEqual(await find('order', '!'), ['wow!'])
    assert.match(String(await failureOf(find('1) or (1', 'a'))), /column/i)
  })
})
