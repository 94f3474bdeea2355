import type { BelongsTo, HasMany, HasOne } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  type ResourcefulAccessControlFilter as Filter,
  resourcefulBelongsTo,
  resourcefulColumn,
  resourcefulHasMany,
  resourcefulHasOne,
} from 'adonis-anemone/resources'
import { Contract } from '#tests/fixtures/openapi/contract'
import { apiAs } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { Club } from '#tests/fixtures/resources/club'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Person, Team } from '#tests/fixtures/resources/models'
import { countQueries } from '#tests/fixtures/resources/queries'
import { isAdmin, userId } from '#tests/fixtures/resources/rules'
import {
  ADMIN,
  ANN,
  AUDIT,
  BOB,
  GARDEN,
  useWorld,
  VAULT,
  WATER,
  WEED,
} from '#tests/fixtures/resources/world'

test.group('resources | a foreign key that cannot be queried', (group) => {
  useWorld(group)

  test('is not found from either end of a relation when it is {how}')
    .with([
      { how: 'for admins', options: { readAccessControlFilters: [isAdmin] } },
      {
        how: 'for some rows',
        options: { readAccessControlFilters: [(_ctx, _app, row) => row.id === WEED] },
      },
      { how: 'masked', options: { serialize: () => 0 } },
      { how: 'write-only', options: { writeOnly: true } },
    ])
    .run(async ({ assert }, { options }) => {
      class Report extends modelOn('res_tasks') {
        @resourcefulColumn.string() declare title: string
        @resourcefulColumn.unsignedint(options) declare authorId: number
        @resourcefulBelongsTo(() => Person, { foreignKey: 'authorId' }) declare author: BelongsTo<
          typeof Person
        >
      }
      class Author extends modelOn('res_people') {
        @resourcefulHasMany(() => Report, { foreignKey: 'authorId' }) declare reports: HasMany<
          typeof Report
        >
        @resourcefulHasOne(() => Report, { foreignKey: 'authorId' }) declare report: HasOne<
          typeof Report
        >
      }
      const [reports, authors] = [
        resource(Report, contextOf(BOB)),
        resource(Author, contextOf(BOB)),
      ]

      for (const query of [
        () => authors.list({ filter: 'reports.title:Audit' }),
        () => authors.list({ filter: '_exists_:reports' }),
        () => authors.list({ sort: 'report.title' }),
        () => authors.aggregate({ groupBy: 'id,report.title' }),
        () => reports.list({ filter: `author.id:${ANN}` }),
      ]) {
        const { message } = await failureOf(query())
        assert.match(message, /unknown/i)
      }
      const { queryableRelations } = await authors.permissions()
      assert.isEmpty(queryableRelations)
    })
})

test.group('resources | a foreign key that the caller may not read', (group) => {
  useWorld(group)

  function modelsWith(keyRule: Filter, reportsRules: Filter[] = []) {
    class Report extends modelOn('res_tasks') {
      @resourcefulColumn.unsignedint({ readAccessControlFilters: [keyRule] })
      declare authorId: number
      @resourcefulBelongsTo(() => Person, { foreignKey: 'authorId' })
      declare author: BelongsTo<typeof Person>
    }
    class Author extends modelOn('res_people') {
      @resourcefulHasMany(() => Report, {
        foreignKey: 'authorId',
        readAccessControlFilters: reportsRules,
      })
      declare reports: HasMany<typeof Report>
    }
    return (person: number) => ({
      reports: resource(Report, contextOf(person)),
      authors: resource(Author, contextOf(person)),
    })
  }

  test('closes its relation at both ends', async ({ assert }) => {
    const as = modelsWith(isAdmin)
    const { reports, authors } = as(BOB)

    assert.deepEqual(await reports.read(WEED, { include: 'author' }), { id: WEED })
    assert.deepEqual(await authors.read(ANN, { include: 'reports' }), { id: ANN })
    assert.containSubset(await failureOf(reports.related(WEED, 'author')), { status: 403 })
    assert.containSubset(await failureOf(authors.related(ANN, 'reports')), { status: 403 })
    assert.isEmpty(await reports.permissions().then(({ relations }) => relations))

    assert.containSubset(await as(ADMIN).reports.related(WEED, 'author'), { id: ANN })
    assert.containSubset(await as(ADMIN).authors.related(ANN, 'reports'), { total: 3 })
  })

  test('is asked for each row, if its rule looks at one', async ({ assert }) => {
    const { reports, authors } = modelsWith((_ctx, _app, { id }) => id === WEED)(BOB)

    const { records } = await reports.list({ fields: 'id,author.id' })
    assert.deepEqual(records, [{ id: WEED, author: { id: ANN } }, { id: WATER }, { id: AUDIT }])
    assert.containSubset(await failureOf(reports.related(WATER, 'author')), { status: 403 })
    assert.containSubset(await failureOf(authors.related(ANN, 'reports')), { status: 403 })
  })

  test("leaves it to a has-many's own rule, if it cannot be asked", async ({ assert }) => {
    const as = modelsWith(
      (ctx, _app, report) => report.authorId === userId(ctx),
      [(ctx, _app, author) => author.id === userId(ctx)]
    )
    assert.containSubset(await as(ANN).authors.related(ANN, 'reports'), { total: 3 })
    assert.containSubset(await failureOf(as(BOB).authors.related(ANN, 'reports')), { status: 403 })
  })
})

test.group('resources | a rule that looks at its relation', (group) => {
  useWorld(group)

  test('decides permissions as it decides an include', async ({ assert }) => {
    class Listed extends modelOn('res_tasks') {
      @resourcefulColumn.unsignedint() declare teamId: number
      @resourcefulBelongsTo(() => Team, {
        readAccessControlFilters: [(_ctx, _app, task) => !task.team || task.team.isPublic],
      })
      declare team: BelongsTo<typeof Team>
    }
    const tasks = resource(Listed, contextOf(ANN))

    const each = await tasks.permissionsFor([WEED, AUDIT])
    assert.deepEqual(each.get(`${WEED}`)!.relations, ['team'])
    assert.deepEqual(each.get(`${AUDIT}`)!.relations, [])
    assert.equal(await countQueries(() => tasks.permissionsFor([WEED, WATER, AUDIT])), 2)
  })

  test('has the rows of a relation to many when permissions are asked for', async ({ assert }) => {
    const settable = async (person: number) => {
      const { settableRelations } = await resource(Club, contextOf(person)).permissions(VAULT)
      return settableRelations
    }
    assert.deepEqual([await settable(ANN), await settable(ADMIN)], [['members'], []])
  })

  test('costs permissions no query if it only looks at the parent', async ({ assert }) => {
    const people = resource(Person, contextOf(ANN))
    assert.equal(await countQueries(() => people.permissionsFor([ANN, BOB])), 1)
    const each = await people.permissionsFor([ANN, BOB])
    assert.include(each.get(`${ANN}`)!.relations, 'profile')
    assert.notInclude(each.get(`${BOB}`)!.relations, 'profile')
  })

  test('does not turn a write that took the relation from its caller into a refusal', async ({
    assert,
  }) => {
    const api = apiAs(ANN, '/api/fixtures/resources-clubs')
    const leave = await api.put(`clubs/${GARDEN}/members`, {
      ids: [BOB],
    })

    assert.equal(leave.status, 204)
    const { body: document } = await api.get('openapi.json')
    new Contract(document).checkAnswer('put', '/clubs/{id}/members', leave)
    assert.containSubset(await resource(Club, contextOf(BOB)).related(GARDEN, 'members'), {
      total: 1,
    })
  })
})
