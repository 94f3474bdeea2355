import db from '@adonisjs/lucid/services/db'
import type { BelongsTo, HasMany, ManyToMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulBelongsTo,
  resourcefulColumn,
  resourcefulHasMany,
  resourcefulManyToMany,
} from 'adonis-anemone/resources'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Person, Tag, Task, Team } from '#tests/fixtures/resources/models'
import { countQueries } from '#tests/fixtures/resources/queries'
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
import { useSetting } from '#tests/support/settings'

const [admin, ann, bob, guest] = [apiAs(ADMIN), apiAs(ANN), apiAs(BOB), apiAs()]

test.group('resources | include', (group) => {
  useWorld(group)

  test('includes each kind of relation, with narrow fields and null keys', async ({ assert }) => {
    const { body } = await ann.get('tasks', {
      filter: 'team.name:Garden',
      fields: 'title,assignee.name,assignee.profile.motto,tags.slug,team.name,team.tasks.id',
    })
    const team = { name: 'Garden', tasks: [{ id: WEED }, { id: WATER }] }
    assert.deepEqual(body.records, [
      {
        title: 'Weed',
        assignee: { name: 'Ann', profile: { motto: 'Dig deep' } },
        tags: [{ slug: 'easy' }],
        team,
      },
      { title: 'Water', assignee: null, tags: [], team },
    ])
  })

  test("applies the related model's scope and field rules", async ({ assert }) => {
    const { body } = await bob.get(`people/${ANN}`, { include: 'tasks.assignee' })
    assert.deepEqual(
      body.tasks.map(({ id }) => id),
      [WEED]
    )
    assert.sameMembers(Object.keys(body.tasks[0].assignee), ['id', 'name', 'role', 'nick'])
  })

  test('leaves out a relation that its rule or its model refuses', async ({ assert }) => {
    const { body } = await guest.get(`tasks/${WEED}`, { include: 'assignee,creator,team' })
    assert.deepEqual(
      ['assignee', 'creator', 'team'].map((name) => name in body),
      [false, false, true]
    )

    const profiles = pluck(await bob.get('people', { include: 'profile' }), 'profile')
    assert.deepEqual(
      profiles.map((profile) => profile?.motto),
      [undefined, undefined, 'Look around']
    )
  })

  test("a relation's rule sees the related row on its parent", async ({ assert }) => {
    class Listed extends modelOn('res_tasks') {
      @resourcefulColumn.unsignedint() declare teamId: number
      @resourcefulBelongsTo(() => Team, {
        readAccessControlFilters: [(_ctx, _app, task) => !task.team || task.team.isPublic],
      })
      declare team: BelongsTo<typeof Team>
    }
    const tasks = resource(Listed, contextOf(ANN))
    const { records } = await tasks.list({ include: 'team' })
    assert.deepEqual(
      records.map(({ team }) => team?.name),
      ['Garden', 'Garden', undefined]
    )
    assert.containSubset(await failureOf(tasks.related(AUDIT, 'team')), { status: 403 })
  })

  test('takes as many queries for many rows as for few', async ({ assert }) => {
    const list = () =>
      ann.get('tasks', { include: 'team.members.profile,tags,assignee', perPage: 200 })
    const forFew = await countQueries(list)
    const teams = await Team.createMany(
      Array.from({ length: 20 }, () => ({ name: 'More', isPublic: true }))
    )
    await Task.createMany(
      teams.map(({ id }) => ({ teamId: id, title: 'More', status: 'open', assigneeId: BOB }))
    )

    assert.equal(forFew, 6)
    assert.equal(await countQueries(list), forFew)
  })

  test('refuses an unknown relation, and one that is too deep', async ({ assert }) => {
    assert.containSubset(await ann.get('tasks', { include: 'team.boss' }), {
      body: { status: 400, detail: 'Unknown relation "boss" in include' },
    })
    assert.containSubset(await ann.get('tasks', { include: 'team.tasks.team' }), { status: 200 })

    for (const query of [
      { include: 'team.tasks.team.tasks' },
      { filter: 'team.tasks.team.tasks.id:1' },
      { sort: 'a.b.c.d.e' },
    ]) {
      assert.containSubset(await ann.get('tasks', query), {
        body: { status: 400, limit: 'relationDepth' },
      })
    }
  })

  test('counts a row towards the limit each time that it appears', async ({ assert }) => {
    // Three teams, and two, two and one tasks under them.
    useSetting('anemone.limits.includedRows', 8)
    assert.containSubset(await ann.get('tasks', { include: 'team.tasks' }), { status: 200 })
    useSetting('anemone.limits.includedRows', 7)
    assert.containSubset(await ann.get('tasks', { include: 'team.tasks' }), {
      body: { status: 400, limit: 'includedRows' },
    })
  })
})

test.group('resources | onQuery', (group) => {
  useWorld(group)

  class Picky extends modelOn('res_teams') {
    @resourcefulHasMany(() => Task, {
      foreignKey: 'teamId',
      onQuery: (query) =>
        query.select('title').where('status', 'done').orWhere('points', '>', 0).orderBy('title'),
    })
    declare tasks: HasMany<typeof Task>

    @resourcefulManyToMany(() => Person, {
      pivotTable: 'res_members',
      pivotForeignKey: 'team_id',
      onQuery: (query) => query.wherePivot('duty', 'lead').orWhere('name', 'Bob'),
    })
    declare leads: ManyToMany<typeof Person>

    @resourcefulHasMany(() => Task, {
      foreignKey: 'teamId',
      onQuery: (query) => query.join('res_task_tags', 'task_id', 'res_tasks.id'),
    })
    declare tagged: HasMany<typeof Task>
  }

  test('narrows, orders and picks columns, and its orWhere stays within the parent and the scope', async ({
    assert,
  }) => {
    const teams = resource(Picky, contextOf(BOB))
    const tasks = [
      { id: WATER, title: 'Water' },
      { id: WEED, title: 'Weed' },
    ]
    const { records } = await teams.list({ include: 'tasks' })

    assert.deepEqual(records, [
      { id: GARDEN, tasks },
      { id: VAULT, tasks: [] },
    ])
    const page = await teams.related(GARDEN, 'tasks')
    assert.deepEqual(page.records, tasks)
    assert.containSubset(await failureOf(teams.list({ filter: 'tasks.points:3' })), { status: 400 })
  })

  test('may speak of the pivot table, or join', async ({ assert }) => {
    const teams = resource(Picky, contextOf(ADMIN))
    const { records } = await teams.list({ fields: 'leads.name,tagged.id' })
    assert.deepEqual(records, [
      { id: GARDEN, leads: [{ name: 'Ann' }], tagged: [{ id: WEED }] },
      { id: VAULT, leads: [], tagged: [] },
    ])
    assert.containSubset(await teams.list({ filter: 'leads.name:Ann' }), { total: 1 })
  })

  const membersOf = (team: number) =>
    db
      .from('res_members')
      .where('team_id', team)
      .orderBy('person_id')
      .then((links) => links.map((link) => link.person_id))

  test('refuses a link that it would not show', async ({ assert }) => {
    const teams = resource(Picky, contextOf(ADMIN))
    assert.containSubset(await failureOf(teams.setRelated(GARDEN, 'leads', [BOB, ADMIN])), {
      status: 422,
      errors: [{ field: 'ids.1', rule: 'relation' }],
    })
    assert.deepEqual(await membersOf(GARDEN), [ANN])
  })

  test('takes away just the links that it shows and that are not wanted', async ({ assert }) => {
    const teams = resource(Picky, contextOf(ADMIN))
    for (const [team, ids, members] of [
      [GARDEN, [ANN, BOB], [ANN, BOB]],
      [GARDEN, [ANN], [ANN]],
      [VAULT, [BOB], [ANN, BOB]],
      [VAULT, [], [ANN]],
      [GARDEN, [], []],
    ] as const) {
      await teams.setRelated(team, 'leads', ids)
      assert.sameOrderedMembers(await membersOf(team), [...members])
    }
  })
})

test.group('resources | relation routes', (group) => {
  useWorld(group)

  test('gives the related record, or null', async ({ assert }) => {
    assert.containSubset(await ann.get(`tasks/${WEED}/team`, { fields: 'name' }), {
      text: '{"name":"Garden"}',
    })
    assert.containSubset(await ann.get(`tasks/${WATER}/assignee`), { status: 200, text: 'null' })
  })

  test("gives a list, with the list's parameters", async ({ assert }) => {
    const { body } = await ann.get(`teams/${GARDEN}/tasks`, {
      filter: 'W* OR Audit',
      sort: 'title',
      fields: 'id',
      perPage: 1,
    })
    assert.deepEqual(body, { records: [{ id: WATER }], total: 2, page: 1, perPage: 1 })
    assert.deepEqual(pluck(await bob.get(`people/${ANN}/tasks`, { cursor: '' }), 'id'), [WEED])
  })

  test('applies the rules of the relation and of its model', async ({ assert }) => {
    assert.containSubset(await ann.get(`tasks/${WEED}/creator`), { status: 403 })
    assert.containSubset(await ann.get(`people/${BOB}/profile`), { status: 403 })
    assert.containSubset(await guest.get(`teams/${GARDEN}/members`), { status: 401 })
    assert.containSubset(await ann.get(`tasks/${WEED}/author`), { status: 404 })
  })

  test('sets a many-to-many, and keeps the links that the caller cannot see', async ({
    assert,
  }) => {
    assert.deepEqual(
      pluck(await ann.put(`tasks/${WEED}/tags`, { ids: ['urgent', 'urgent'] }), 'slug'),
      ['urgent']
    )
    assert.deepEqual(pluck(await admin.get(`tasks/${WEED}/tags`), 'slug'), ['hush', 'urgent'])
  })

  test('keeps the pivot columns of a link that stays', async ({ assert }) => {
    assert.deepEqual(
      pluck(await admin.put(`teams/${GARDEN}/members`, { ids: [ANN, `${BOB}`] }), 'id'),
      [ANN, BOB]
    )
    assert.exists(await db.from('res_members').where({ team_id: GARDEN, duty: 'lead' }).first())
  })

  test('sets more links than one insert can take', async ({ assert }) => {
    const ids = Array.from({ length: 600 }, (_, index) => `tag ${index}`)
    await db
      .connection()
      .getWriteClient()
      .batchInsert(
        Tag.table,
        ids.map((slug) => ({ slug, is_secret: false })),
        200
      )
    assert.containSubset(await ann.put(`tasks/${WATER}/tags`, { ids }), { body: { total: 600 } })
  })

  test('refuses ids that are absent, hidden or no ids at all', async ({ assert }) => {
    for (const id of ['none', 'hush', null, {}, 'EASY']) {
      assert.deepEqual(faults(await ann.put(`tasks/${WATER}/tags`, { ids: ['easy', id] })), [
        'ids.1:exists',
      ])
    }
    assert.deepEqual(faults(await ann.put(`tasks/${WATER}/tags`, { ids: 'easy' })), ['ids:type'])
    assert.containSubset(await ann.put(`teams/${GARDEN}/tasks`, { ids: [] }), { status: 400 })
    assert.isEmpty(pluck(await ann.get(`tasks/${WATER}/tags`), 'slug'))
  })

  test("setting needs the parent's update and the relation's write rule", async ({ assert }) => {
    assert.containSubset(await bob.put(`tasks/${WEED}/tags`, { ids: [] }), { status: 403 })
    assert.containSubset(await ann.put(`teams/${GARDEN}/members`, { ids: [BOB] }), { status: 403 })
  })
})
