import type { BelongsTo } from '@adonisjs/lucid/types/relations'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { anyOf, resource, resourcefulBelongsTo, resourcefulColumn } from 'adonis-anemone/resources'
import { apiAs, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Person } from '#tests/fixtures/resources/models'
import { isAdmin, userId } from '#tests/fixtures/resources/rules'
import { ADMIN, ANN, BOB, useWorld, WEED } from '#tests/fixtures/resources/world'

const [admin, ann, bob, guest] = [apiAs(ADMIN), apiAs(ANN), apiAs(BOB), apiAs()]

/** Each way to name a field in a query. */
const usesOf = (resourceName: string, name: string): [string, object][] => [
  [resourceName, { filter: `${name}:1` }],
  [resourceName, { filter: `${name}:*` }],
  [resourceName, { filter: `${name}:[1 TO 5]` }],
  [resourceName, { filter: `NOT _exists_:${name}` }],
  [resourceName, { sort: `-${name}` }],
  [resourceName, { sort: name, cursor: '' }],
  [`${resourceName}/_aggregate`, { groupBy: name }],
  [`${resourceName}/_aggregate`, { select: `max:${name}` }],
  [`${resourceName}/_aggregate`, { select: `sum:${name}` }],
]

test.group('resources | hidden values', (group) => {
  useWorld(group)

  test('{name} of {resourceName} answers as an unknown field does')
    .with([
      ...['salary', 'email', 'password', 'ledger', 'pin', 'nickname', 'profile.motto'].map(
        (name) => ({ api: ann, resourceName: 'people', name })
      ),
      ...['assignee.salary', 'assignee.email', 'creator.name', 'creator', 'team_id'].map(
        (name) => ({ api: ann, resourceName: 'tasks', name })
      ),
      { api: guest, resourceName: 'tasks', name: 'assignee.name' },
    ])
    .run(async ({ assert }, { api, resourceName, name }) => {
      const unknown = 'x'.repeat(name.length)
      for (const [index, [path, query]] of usesOf(resourceName, name).entries()) {
        const hidden = await api.get(path, query)
        const absent = await api.get(path, usesOf(resourceName, unknown)[index][1])
        assert.equal(hidden.status, 400)
        assert.deepEqual(hidden.body, {
          ...absent.body,
          detail: absent.body.detail.replace(unknown, name),
        })
      }
    })

  test('the same fields serve a caller whose rule needs no row', async ({ assert }) => {
    assert.deepEqual(pluck(await admin.get('people', { filter: 'email:bob*' }), 'id'), [BOB])
    assert.deepEqual(pluck(await admin.get('people', { sort: 'salary' }), 'id'), [BOB, ANN, ADMIN])
    assert.lengthOf(pluck(await admin.get('tasks', { filter: 'creator.name:Ann' }), 'id'), 3)
  })

  test('a rule that compares two undefineds grants nothing to a guest', async ({ assert }) => {
    class Listed extends modelOn('res_people') {
      @resourcefulColumn.string({
        readAccessControlFilters: [anyOf((ctx, _app, row) => userId(ctx) === row?.id, isAdmin)],
      })
      declare email: string
    }
    const people = resource(Listed, contextOf())
    assert.containSubset(await failureOf(people.list({ filter: 'email:a*' })), { status: 400 })
    assert.deepEqual(await people.read(ANN), { id: ANN })
    assert.containSubset(await resource(Listed, contextOf(ADMIN)).list({ filter: 'email:a*' }), {
      total: 1,
    })
  })

  test('bare words search only what the caller can read', async ({ assert }) => {
    for (const filter of ['mailbox', 'scrambled', 'ledger', 'pin']) {
      assert.isEmpty(pluck(await ann.get('people', { filter }), 'id'))
    }
    assert.lengthOf(pluck(await admin.get('people', { filter: 'mailbox' }), 'id'), 3)
  })

  test('a filter or a sort through a relation sees no hidden row', async ({ assert }) => {
    assert.isEmpty(pluck(await bob.get('people', { filter: 'tasks.title:Audit' }), 'id'))
    assert.isEmpty(pluck(await bob.get('tasks', { filter: 'tags.slug:hush' }), 'id'))
    assert.deepEqual(pluck(await admin.get('tasks', { filter: 'tags.slug:hush' }), 'id'), [WEED])
  })

  test('a hidden foreign key cannot be found through its relation', async ({ assert }) => {
    class Anonymous extends modelOn('res_tasks') {
      @resourcefulColumn.unsignedint({ readAccessControlFilters: [isAdmin] })
      declare authorId: number
      @resourcefulBelongsTo(() => Person, { foreignKey: 'authorId' }) declare author: BelongsTo<
        typeof Person
      >
    }
    const tasks = resource(Anonymous, contextOf(BOB))
    assert.containSubset(await failureOf(tasks.list({ filter: `author.id:${ANN}` })), {
      status: 400,
    })
  })

  test('a value that serialize masks cannot be queried', async ({ assert }) => {
    class Masked extends modelOn('res_people') {
      @resourcefulColumn.string({ serialize: (email) => `${email[0]}…` }) declare email: string
    }
    const people = resource(Masked, contextOf())
    assert.containSubset(await people.list({ filter: 'mailbox' }), { total: 0 })
    assert.containSubset(await failureOf(people.list({ sort: 'email' })), { status: 400 })

    await people.replace(ANN, await people.read(ANN))
    assert.containSubset(await Person.find(ANN), { email: 'ann@mailbox.test' })
  })

  test('an ETag does not change with a hidden value', async ({ assert }) => {
    const tagFor = async (api) => {
      const { headers } = await api.get(`people/${ANN}`)
      return headers.get('etag')
    }
    const [forBob, forAdmin] = [await tagFor(bob), await tagFor(admin)]
    await db
      .from('res_people')
      .where('id', ANN)
      .update({ salary: 1, email: 'new@mailbox.test', password: 'x' })

    assert.equal(await tagFor(bob), forBob)
    assert.notEqual(await tagFor(admin), forAdmin)
  })

  test('a cursor shows nothing of its row, and cannot be forged', async ({ assert }) => {
    const { body } = await admin.get('people', { sort: 'email', cursor: '', perPage: 1 })
    const decoded = body.nextCursor
      .split('.')
      .map((part) => Buffer.from(part, 'base64url').toString('latin1'))
    assert.notMatch(decoded.join(), /mailbox/)

    const forged = Buffer.from('{"position":["a",1]}').toString('base64url')
    assert.containSubset(await admin.get('people', { sort: 'email', cursor: forged }), {
      status: 400,
    })
    assert.containSubset(await admin.get('people', { sort: 'name', cursor: body.nextCursor }), {
      status: 400,
    })
  })

  test('a right guess at a hidden field is refused as a wrong one is', async ({ assert }) => {
    const right = await ann.patch(`people/${ANN}`, { salary: 200 })
    const wrong = await ann.patch(`people/${ANN}`, { salary: 201 })
    assert.equal(right.status, 403)
    assert.deepEqual(right.body, wrong.body)
  })

  test('an error repeats no value', async ({ assert }) => {
    const taken = await bob.patch(`people/${BOB}`, { email: 'ann@mailbox.test' })
    const short = await bob.patch(`people/${BOB}`, { password: 'hunter2' })
    assert.deepEqual([taken.status, short.status], [409, 422])
    assert.notMatch(taken.text + short.text, /mailbox|hunter2|res_people/)
  })
})
