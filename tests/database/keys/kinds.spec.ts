import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { BelongsTo, HasMany, HasOne, ManyToMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulBelongsTo,
  resourcefulColumn as field,
  resourcefulHasMany,
  resourcefulHasOne,
  resourcefulManyToMany,
  withResourceful,
} from 'adonis-anemone/resources'
import { insert, stored } from '#tests/fixtures/keys/shops'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf } from '#tests/fixtures/resources/define'
import { OPEN } from '#tests/fixtures/resources/rules'
import { useTables } from '#tests/fixtures/resources/tables'

const BIG = '9007199254740993'
const NEXT = '9007199254740992'

const tenant = { isPrimary: true, readOnly: true, default: (ctx) => ctx.auth.user.id }

/** Each person is a tenant, who has folders in a tree. */
class Folder extends compose(
  BaseModel,
  withResourceful({
    softDelete: 'deletedAt',
    scope: (query, ctx) => query.where('tenant', ctx.auth.user!.id),
    // The join repeats rows, so the scope is applied by key.
    writeScope: (query) =>
      query
        .join('key_folders as any_one', 'any_one.id', 'key_folders.id')
        .whereNot('key_folders.name', 'Locked'),
    accessControlFilters: { ...OPEN, restore: [(_ctx, _app, row) => row!.name !== 'Lost'] },
  })
) {
  static table = 'key_folders'

  @field.integer(tenant) declare tenant: number
  @field.bigint({ isPrimary: true }) declare id: bigint
  @field.bigint({ nullable: true }) declare parentId: bigint | null
  @field.string() declare name: string

  @resourcefulBelongsTo(() => Folder, { foreignKey: ['tenant', 'parentId'] })
  declare parent: BelongsTo<typeof Folder>

  @resourcefulHasMany(() => Folder, { foreignKey: ['tenant', 'parentId'] })
  declare children: HasMany<typeof Folder>

  /** By one column, so an entry has to name its tenant too. */
  @resourcefulHasMany(() => Folder, { localKey: 'id', foreignKey: 'parentId', nested: true })
  declare contents: HasMany<typeof Folder>

  @resourcefulHasOne(() => Cover, { foreignKey: ['tenant', 'folderId'], nested: true })
  declare cover: HasOne<typeof Cover>

  @resourcefulManyToMany(() => Folder, {
    pivotTable: 'key_shortcuts',
    pivotForeignKey: ['tenant', 'from_id'],
    pivotRelatedForeignKey: ['tenant', 'to_id'],
    onQuery: (query) =>
      query.whereNot('key_folders.name', 'Locked').orderBy('pivot_to_id', 'desc').limit(1),
  })
  declare shortcuts: ManyToMany<typeof Folder>
}

/** Its whole key is that of its folder. */
class Cover extends compose(BaseModel, withResourceful({ accessControlFilters: OPEN })) {
  static table = 'key_covers'

  @field.integer({ isPrimary: true }) declare tenant: number
  @field.bigint({ isPrimary: true }) declare folderId: bigint
  @field.string() declare colour: string
}

class Rate extends compose(BaseModel, withResourceful({ accessControlFilters: OPEN })) {
  static table = 'key_rates'

  @field.decimal({ isPrimary: true, precision: 5, scale: 2 }) declare weight: string
  @field.boolean({ isPrimary: true }) declare isExpress: boolean

  @field.string({
    isPrimary: true,
    prepare: (zone) => `z:${zone}`,
    consume: (text) => text.slice(2),
  })
  declare zone: string

  @field.integer() declare price: number
}

const foldersOf = (person: number) => resource(Folder, contextOf(person))
const names = (records: any) => (records.records ?? records).map(({ name }) => name)

test.group('Keys of several columns | tenants, trees and other types', (group) => {
  useTables(group, {
    key_folders(table) {
      table.integer('tenant')
      for (const name of ['id', 'parent_id']) table.bigInteger(name)
      table.string('name')
      table.datetime('deleted_at')
      table.primary(['tenant', 'id'])
    },
    key_covers(table) {
      table.integer('tenant')
      table.bigInteger('folder_id')
      table.string('colour')
      table.primary(['tenant', 'folder_id'])
    },
    key_shortcuts(table) {
      table.integer('tenant')
      for (const name of ['from_id', 'to_id']) table.bigInteger(name)
    },
    key_rates(table) {
      table.decimal('weight', 5, 2)
      table.boolean('is_express')
      table.string('zone', 10)
      table.integer('price')
      table.primary(['weight', 'is_express', 'zone'])
    },
  })

  group.each.setup(async () => {
    await insert('key_folders', 'tenant id parent_id name', [
      [2, BIG, null, 'Home'],
      [2, NEXT, BIG, 'Work'],
      [2, 1, BIG, 'Locked'],
      [3, BIG, null, 'Root'],
      [3, 1, BIG, 'Lost'],
      [3, 2, null, 'Theirs'],
    ])
  })

  test('a part from the request completes the key and the foreign key', async ({ assert }) => {
    const folders = foldersOf(2)
    const created = await folders.create(
      { id: 5, name: 'New', parentId: NEXT },
      { include: 'parent' }
    )
    assert.containSubset(created, { tenant: 2, id: '5', parent: { name: 'Work' } })
    const error = await failureOf(folders.create({ id: 6, name: 'Stray', parentId: 2 }))
    assert.containSubset(error.errors, [{ field: 'parentId', rule: 'exists' }])

    assert.deepEqual(names(await folders.related([2, BigInt(BIG)], 'children')), ['Locked', 'Work'])
    assert.deepEqual(names(await folders.list({ filter: 'parent.parent.name:Home' })), ['New'])
    const parents = await Folder.query().has('children').preload('children').orderBy('name')
    assert.deepEqual(
      parents.map(({ children }) => names(children).sort()),
      [['Locked', 'Work'], ['Lost'], ['New']]
    )
  })

  test('scopes and rules that look at a row tell the tenants apart', async ({ assert }) => {
    assert.containSubset(await failureOf(foldersOf(2).delete([2, 1])), { status: 403 })
    assert.containSubset(await failureOf(foldersOf(2).delete([3, 1])), { status: 404 })
    await foldersOf(3).batch([1, 2].map((id) => ({ op: 'delete', id: [3, id] })))
    assert.deepEqual(names(await foldersOf(3).list({ deleted: 'only' })), ['Theirs'])
  })

  test('a child is not replaced by an entry with half of its key', async ({ assert }) => {
    const write = (...contents: object[]) => foldersOf(3).update([3, BIG], { contents })
    const error = await failureOf(write({ id: 1, name: 'Found' }))
    assert.containSubset(error.errors, [{ field: 'contents.0.tenant', rule: 'required' }])
    const { contents } = await write({ tenant: 3, id: 1 }, { id: 7, name: 'New' })
    assert.deepEqual(names(contents), ['Lost', 'New'])
  })

  test('a has-one may have the key of its parent', async ({ assert }) => {
    await foldersOf(2).update([2, BIG], { cover: { colour: 'red' } })
    const { cover } = await foldersOf(3).update([3, BIG], { cover: { colour: 'blue' } })
    await foldersOf(3).update([3, BIG], { cover: { ...cover, colour: 'green' } })
    assert.deepEqual(await stored('key_covers', 'colour'), ['green', 'red'])
    await foldersOf(2).update([2, BIG], { cover: null })
    assert.deepEqual(await stored('key_covers', 'colour'), ['green'])
  })

  test("a many-to-many keeps to its onQuery's conditions, order and limit", async ({ assert }) => {
    await insert('key_shortcuts', 'tenant from_id to_id', [
      [2, BIG, 1],
      [3, BIG, 2],
    ])
    const folders = foldersOf(2)
    const shown = () => folders.related([2, BIG], 'shortcuts').then(names)
    await folders.setRelated([2, BIG], 'shortcuts', [
      [2, NEXT],
      [2, BIG],
    ])
    assert.deepEqual(await shown(), ['Home'])
    await folders.setRelated([2, BIG], 'shortcuts', [])
    assert.deepEqual(await shown(), ['Work'])
    assert.lengthOf(await stored('key_shortcuts', 'tenant'), 3)
  })

  test('a part may be a decimal, a boolean, or stored in another form', async ({ assert }) => {
    const rates = resource(Rate, contextOf())
    for (const [price, isExpress] of [false, true].entries())
      await rates.create({ weight: '1.5', isExpress, zone: 'a,b', price })

    await rates.update('1.5,true,a%2Cb', { price: 7 })
    assert.containSubset(await rates.read([1.5, false, 'a,b']), { weight: '1.50', price: 0 })
    assert.isNull(await rates.find(['1.499', false, 'a,b']))
    await Rate.findOrFail(['1.50', false, 'a,b']).then((rate) => rate.delete())
    assert.deepEqual(await stored('key_rates', 'price'), [7])
    assert.deepEqual(await stored('key_rates', 'zone'), ['z:a,b'])
  })
})
