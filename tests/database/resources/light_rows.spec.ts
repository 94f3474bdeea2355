import { compose } from '@adonisjs/core/helpers'
import { BaseModel, column } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import {
  actingAs,
  anyone,
  resource,
  resourcefulColumn,
  resourcefulComputed,
  ResourcefulStringType,
  withResourceful,
} from 'adonis-anemone/resources'
import { useTables } from '#tests/fixtures/resources/tables'

class Note extends compose(
  BaseModel,
  withResourceful({ accessControlFilters: { list: [anyone], read: [anyone] } })
) {
  static table = 'light_notes'

  @resourcefulColumn.integer({ isPrimary: true }) declare id: number
  @resourcefulColumn.string() declare title: string
  @resourcefulColumn.dateTime() declare at
  @resourcefulColumn.array() declare tags: string[]
  @resourcefulColumn.string({ consume: (text) => text.toUpperCase() }) declare code: string
  @column() declare plain: string

  prefix = 'N'
}

function withSummary(getter: (note) => unknown) {
  class Summed extends Note {
    static table = 'light_notes'

    @resourcefulComputed({ type: ResourcefulStringType() })
    get summary() {
      return String(getter(this))
    }
  }
  return Summed
}

class Private extends Note {
  static table = 'light_notes'
  #mark = '!'

  @resourcefulComputed({ type: ResourcefulStringType() })
  get summary() {
    return this.title + this.#mark
  }
}

const GETTERS: [string, (note) => unknown, string][] = [
  [
    'columns',
    (note) => `${note.id + 1} ${note.title} ${note.at.toISO()}`,
    '2 Tides 2030-01-31T09:00:00.000Z',
  ],
  [
    'JSON, a consume and a plain column',
    (note) => `${note.tags[0]} ${note.code} ${note.plain}`,
    'sea AB p',
  ],
  ['a class field', (note) => `${note.prefix} ${note instanceof Note}`, 'N true'],
  [
    "Lucid's state",
    (note) => [
      note.$isPersisted,
      note.$isDirty,
      note.$extras.other,
      note.$original.title,
      note.$primaryKeyValue,
    ],
    'true,false,o,Tides,1',
  ],
  ['a method', (note) => note.serializeAttributes(['title']).title, 'Tides'],
  [
    'what it has set',
    (note) => ((note.plain = 'q'), `${note.plain} ${note.isDirty('plain')}`),
    'q true',
  ],
]

test.group('A getter gives the same in a list as for one record', (group) => {
  useTables(group, {
    light_notes(table) {
      table.integer('id').primary()
      for (const name of ['title', 'tags', 'code', 'plain', 'other']) table.string(name)
      table.dateTime('at')
    },
  })
  group.each.setup(async () => {
    const note = await Note.create({
      id: 1,
      title: 'Tides',
      tags: ['sea'],
      code: 'ab',
      plain: 'p',
      at: new Date('2030-01-31T09:00:00Z'),
    })
    await db.from(Note.table).where('id', note.id).update({ other: 'o' })
  })

  const listedAndRead = (Model) =>
    actingAs(null, async (ctx) => {
      const { records } = await resource(Model, ctx).list()
      return [records[0], await resource(Model, ctx).read(1)]
    })

  for (const [name, getter, summary] of GETTERS) {
    test(`when it reads ${name}`, async ({ assert }) => {
      const [listed, read] = await listedAndRead(withSummary(getter))
      assert.equal(listed.summary, summary)
      assert.deepEqual(listed, read)
    })
  }

  test('when it reads a private field', async ({ assert }) => {
    const [listed] = await listedAndRead(Private)
    assert.equal(listed.summary, 'Tides!')
  })

  test('and the list builds no instance for one that reads only columns', async ({ assert }) => {
    const Model = withSummary((note) => note.title)
    let built = 0
    Model.$createFromAdapterResult = (...args) => (
      built++,
      Note.$createFromAdapterResult.apply(Model, args)
    )
    await actingAs(null, (ctx) => resource(Model, ctx).list({ fields: 'summary' }))
    assert.equal(built, 0)
    await actingAs(null, (ctx) => resource(Model, ctx).list({ fields: 'code' }))
    assert.equal(built, 1)
  })
})
