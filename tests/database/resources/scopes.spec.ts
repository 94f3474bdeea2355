import { afterFetch, afterFind, beforeFetch, beforeFind } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import type { HasMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulColumn,
  resourcefulComputed,
  resourcefulHasMany,
  ResourcefulIntegerType,
  type ResourcefulScope,
} from 'adonis-anemone/resources'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { useTables } from '#tests/fixtures/resources/tables'

/** Each of these admits folders 1, 2 and 3, and neither 4 nor 5. */
const SCOPES: Record<string, ResourcefulScope> = {
  'a subquery': (query) => query.whereIn('id', db.from('res_grants').select('folder_id')),
  'a correlated subquery': (query) =>
    query.whereExists((grants) =>
      grants.from('res_grants').whereColumn('folder_id', 'res_folders.id')
    ),
  'a join that repeats rows': (query) =>
    query.join('res_grants', 'res_grants.folder_id', 'res_folders.id'),
  'a recursive CTE': (query) =>
    query
      .withRecursive('tree', (tree) =>
        tree
          .from('res_folders')
          .select('id')
          .where('id', 1)
          .union((next) =>
            next
              .from('res_folders as child')
              .select('child.id')
              .join('tree', 'tree.id', 'child.parent_id')
          )
      )
      .whereIn('id', db.from('tree').select('id')),
  'an orWhere': (query) => query.where('id', 1).orWhereNotNull('parentId'),
  'a leading orWhere': (query) => query.orWhere('id', '<', 3).orWhere('name', 'c'),
  'a raw or': (query) => query.whereRaw('id = ? or parent_id is not null', [1]),
  'a select, an order and a limit': (query) => query.select('name').orderBy('name').limit(3),
  'a look-up first': async (query) => {
    const grants = await db.from('res_grants')
    return query.whereIn(
      'id',
      grants.map((grant) => grant.folder_id)
    )
  },
}

test.group('resources | scopes on the real builder', (group) => {
  useTables(group, {
    res_folders(table) {
      table.increments()
      table.integer('parent_id')
      table.string('name')
    },
    res_grants(table) {
      table.increments()
      table.integer('folder_id')
    },
  })
  group.each.setup(async () => {
    const parents = [null, 1, 2, null, null]
    await db
      .table('res_folders')
      .multiInsert(
        parents.map((parent, index) => ({ id: index + 1, parent_id: parent, name: 'abcde'[index] }))
      )
    await db.table('res_grants').multiInsert([1, 1, 2, 3, 3].map((id) => ({ folder_id: id })))
  })

  test('nothing gets out of a scope with {$self}')
    .with(Object.keys(SCOPES))
    .run(async ({ assert }, name) => {
      class Folder extends modelOn('res_folders', {
        scope: SCOPES[name],
        writeScope: (query) => query.where('id', 2).orWhere('id', 4),
      }) {
        @resourcefulColumn.integer({ nullable: true }) declare parentId: number | null
        @resourcefulColumn.string() declare name: string
        @resourcefulHasMany(() => Folder, { foreignKey: 'parentId' }) declare children: HasMany<
          typeof Folder
        >
      }
      const folders = resource(Folder, contextOf())
      const ids = async (options: object) => {
        const { records } = await folders.list(options)
        return records.map(({ id }) => id)
      }

      assert.containSubset(await folders.list({ perPage: 1 }), { total: 3 })
      assert.deepEqual(await folders.aggregate({ select: 'sum:id' }), {
        groups: [{ sum: { id: 6 } }],
      })
      assert.deepEqual(await ids({ filter: 'name:b OR name:d' }), [2])
      assert.deepEqual(await ids({ filter: 'NOT name:b', cursor: '' }), [1, 3])
      assert.deepEqual(await ids({ filter: 'children.children.name:c' }), [1])
      assert.containSubset(await folders.read(2, { include: 'children' }), {
        id: 2,
        children: [{ id: 3 }],
      })

      for (const attempt of [
        () => folders.read(4),
        () => folders.update(4, {}),
        () => folders.delete(4),
      ]) {
        assert.containSubset(await failureOf(attempt()), { status: 404 })
      }
      assert.containSubset(await failureOf(folders.delete(1)), { status: 401 })
      await folders.update(2, { name: 'bb' })
      assert.lengthOf(await Folder.findManyBy('name', 'bb'), 1)
    })

  test("the model's read hooks apply, as for a soft delete", async ({ assert }) => {
    class Folder extends modelOn('res_folders', { scope: (query) => query.orWhere('id', '>', 1) }) {
      @resourcefulColumn.string() declare name: string

      @beforeFetch()
      @beforeFind()
      static withoutBin(query) {
        query.whereNot('name', 'e')
      }

      @afterFind()
      static shout(folder: Folder) {
        folder.name = folder.name.toUpperCase()
      }

      @afterFetch()
      static shoutAll(folders: Folder[]) {
        folders.forEach(Folder.shout)
      }
    }
    const folders = resource(Folder, contextOf())
    const { records } = await folders.list()

    assert.deepEqual(
      records.map(({ name }) => name),
      ['B', 'C', 'D']
    )
    assert.deepEqual(await folders.read(2), { id: 2, name: 'B' })
    assert.containSubset(await failureOf(folders.read(5)), { status: 404 })
  })

  test('a computed field may use what a hook counted', async ({ assert }) => {
    class Grant extends modelOn('res_grants') {
      @resourcefulColumn.integer() declare folderId: number
    }
    class Folder extends modelOn('res_folders', { scope: SCOPES['a join that repeats rows'] }) {
      @resourcefulHasMany(() => Grant) declare grants: HasMany<typeof Grant>

      @resourcefulComputed({ type: ResourcefulIntegerType(), serializeAs: 'shares' })
      get grantCount() {
        return this.$extras.grants_count
      }

      @beforeFetch()
      static count(query) {
        query.withCount('grants')
      }
    }
    const { records } = await resource(Folder, contextOf()).list({ fields: 'shares' })
    assert.deepEqual(records, [{ shares: 2 }, { shares: 1 }, { shares: 2 }])
  })
})
