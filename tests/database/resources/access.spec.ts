import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import {
  allOf,
  anyone,
  narrowAccess,
  resource,
  resourcefulColumn,
  signedIn,
} from 'adonis-anemone/resources'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Person, Task, Team } from '#tests/fixtures/resources/models'
import { countQueries } from '#tests/fixtures/resources/queries'
import { userId } from '#tests/fixtures/resources/rules'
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

const [admin, ann, bob, guest] = [apiAs(ADMIN), apiAs(ANN), apiAs(BOB), apiAs()]

test.group('resources | scopes and rules', (group) => {
  useWorld(group)

  test('a row outside the scope answers as an absent one does, on every verb', async ({
    assert,
  }) => {
    const everyVerb = async (id: number) => {
      const answers = [
        await bob.get(`tasks/${id}`),
        await bob.get(`tasks/${id}/tags`),
        await bob.patch(`tasks/${id}`, { title: 'Mine' }),
        await bob.put(`tasks/${id}`, { title: 'Mine', teamId: GARDEN }),
        await bob.put(`tasks/${id}/tags`, { ids: [] }),
        await bob.delete(`tasks/${id}`),
        await bob.delete(`tasks/${id}`, { headers: { 'if-match': '"stale"' } }),
        await bob.post('tasks/_batch', { operations: [{ op: 'delete', id }] }),
      ]
      return answers.map(({ body }) => body)
    }

    const hidden = await everyVerb(AUDIT)
    assert.deepEqual(hidden, await everyVerb(777_777))
    assert.deepEqual([...new Set(hidden.map(({ status }) => status))], [404])
    assert.containSubset(await bob.delete(`teams/${VAULT}`), { status: 404 })
  })

  test('lists and counts only the rows in scope', async ({ assert }) => {
    assert.containSubset(await guest.get('tasks', { perPage: 1 }), { body: { total: 2 } })
    assert.containSubset(await guest.get('tasks/_aggregate'), { body: { groups: [{ count: 2 }] } })
    assert.deepEqual(pluck(await guest.get('tasks', { cursor: '' }), 'id'), [WEED, WATER])
  })

  test('refuses a guest with 401 and a user with 403', async ({ assert }) => {
    const refused = await guest.get('people')
    assert.containSubset(refused.body, { status: 401, code: 'E_UNAUTHENTICATED' })
    assert.match(refused.headers.get('www-authenticate')!, /^Bearer\b/)
    assert.containSubset(await guest.patch(`tasks/${WEED}`, {}), { status: 401 })
    assert.containSubset(await ann.delete(`teams/${GARDEN}`), {
      body: { status: 403, code: 'E_FORBIDDEN' },
    })
  })

  test('an operation without rules is refused, even to an admin', async ({ assert }) => {
    assert.containSubset(await admin.delete(`people/${BOB}`), { status: 403 })
    const Empty = modelOn('res_people', { accessControlFilters: { list: [] } })
    assert.containSubset(await failureOf(resource(Empty, contextOf(ADMIN)).list()), { status: 403 })
  })

  test("all of an operation's filters must hold", async ({ assert }) => {
    const Both = modelOn('res_people', {
      accessControlFilters: { list: [anyone, allOf(anyone, signedIn)] },
    })
    assert.containSubset(await failureOf(resource(Both, contextOf()).list()), { status: 401 })
    assert.containSubset(await resource(Both, contextOf(BOB)).list(), { total: 3 })
  })

  test('a read filter that looks at the row grants to nobody', async ({ assert }) => {
    const read = [(ctx, _app, row) => userId(ctx) === row?.id]
    const Own = modelOn('res_people', { accessControlFilters: { read } })
    assert.containSubset(await failureOf(resource(Own, contextOf()).read(ANN)), { status: 401 })
  })

  test('update and delete rules get the row', async ({ assert }) => {
    assert.containSubset(await bob.patch(`people/${BOB}`, { name: 'Rob' }), { status: 200 })
    assert.containSubset(await bob.patch(`people/${ANN}`, { name: 'Rob' }), { status: 403 })
  })

  test('writeScope keeps those who may only look from writing', async ({ assert }) => {
    assert.containSubset(await bob.post('tasks', { teamId: GARDEN, title: 'Mine' }), {
      status: 403,
    })
    assert.containSubset(await bob.patch(`tasks/${WEED}`, { title: 'Mine' }), { status: 403 })
    assert.isNull(await Task.findBy('title', 'Mine'))
  })

  test('a write may not move a row out of scope, or take one in', async ({ assert }) => {
    await db.table('res_members').insert({ team_id: VAULT, person_id: BOB })
    assert.containSubset(await bob.patch(`tasks/${AUDIT}`, { teamId: GARDEN }), { status: 403 })
    assert.containSubset(await bob.patch(`tasks/${WEED}`, { teamId: VAULT }), { status: 403 })
    assert.containSubset(await bob.patch(`teams/${GARDEN}`, { isPublic: false }), { status: 403 })
    assert.containSubset(await Task.find(AUDIT), { teamId: VAULT })
    assert.containSubset(await Team.find(GARDEN), { isPublic: true })
  })

  test('a foreign key to a hidden row fails as one to an absent row does', async ({ assert }) => {
    const hidden = await bob.post('tasks', { teamId: VAULT, title: 'Peek' })
    const absent = await bob.post('tasks', { teamId: 99_999_999_999, title: 'Peek' })
    assert.deepEqual(faults(hidden), ['teamId:exists'])
    assert.deepEqual(hidden.body, absent.body)
  })
})

test.group('resources | field rules', (group) => {
  useWorld(group)

  test('a rule that looks at the row is asked for each row', async ({ assert }) => {
    assert.deepEqual(pluck(await ann.get('people'), 'email'), [
      undefined,
      'ann@mailbox.test',
      undefined,
    ])
    assert.deepEqual(pluck(await ann.get('people', { fields: 'email', sort: 'name' }), 'email'), [
      'ann@mailbox.test',
      undefined,
      undefined,
    ])
  })

  test('shows a field under its public name, and no private one', async ({ assert }) => {
    const { body } = await admin.get(`people/${ANN}`)
    assert.sameMembers(Object.keys(body), ['id', 'name', 'email', 'salary', 'role', 'nick'])
    const answer = await ann.patch(`people/${ANN}`, { nickname: 'A', ledger: 'x', pin: '1' })
    assert.deepEqual(faults(answer), ['nickname:unknown', 'ledger:unknown', 'pin:unknown'])
    const person = await Person.findOrFail(ANN)
    assert.notProperty(person.toJSON(), 'password')
  })

  test('changing a field that the caller may not write is forbidden', async ({ assert }) => {
    assert.containSubset(await ann.patch(`people/${ANN}`, { role: 'admin' }), {
      body: { status: 403, field: 'role' },
    })
    assert.containSubset(await ann.patch(`people/${ANN}`, { role: 'member', nick: 'A' }), {
      body: { nick: 'A' },
    })
    assert.containSubset(await admin.patch(`people/${ANN}`, { nick: 'B' }), { status: 403 })
  })

  test('on create, a write rule that needs the row refuses', async ({ assert }) => {
    const data = { name: 'Cy', email: 'cy@mailbox.test', password: 'long enough' }
    assert.containSubset(await guest.post('people', { ...data, nick: 'C' }), { status: 401 })
    assert.containSubset(await bob.post('people', { ...data, role: 'admin' }), { status: 403 })
    assert.containSubset(await bob.post('people', { ...data, role: 'member' }), { status: 201 })
  })

  test('a caller who may create but not read learns only the key', async ({ assert }) => {
    const { body } = await guest.post('people', {
      name: 'Cy',
      email: 'cy@mailbox.test',
      password: 'long enough',
    })
    assert.deepEqual(Object.keys(body), ['id'])
    assert.containSubset(await Person.find(body.id), { ledger: 'ledger', role: 'member' })
  })

  test('validationScoper adjusts a schema for the caller and the operation', async ({ assert }) => {
    class Named extends modelOn('res_profiles') {
      @resourcefulColumn.string({
        validationScoper: (schema, ctx, operation) =>
          operation === 'create' ? schema.min(3) : schema.max(userId(ctx) === ADMIN ? 9 : 4),
      })
      declare motto: string
    }
    const [asAdmin, asAnn] = [resource(Named, contextOf(ADMIN)), resource(Named, contextOf(ANN))]
    const { id } = await asAnn.create({ motto: 'Go on' })

    assert.containSubset(await failureOf(asAnn.create({ motto: '' })), {
      errors: [{ rule: 'minLength' }],
    })
    assert.containSubset(await failureOf(asAnn.update(id, { motto: 'Go away' })), {
      errors: [{ rule: 'maxLength' }],
    })
    assert.containSubset(await asAdmin.update(id, { motto: 'Go away' }), { motto: 'Go away' })
  })
})

test.group('resources | permissions', (group) => {
  useWorld(group)

  test('says what a caller may do with a model', async ({ assert }) => {
    assert.deepEqual(await resource(Person, contextOf(BOB)).permissions(), {
      list: true,
      read: true,
      create: true,
      update: true,
      delete: false,
      readable: ['id', 'name', 'email', 'role', 'nick'],
      queryable: ['id', 'name', 'role', 'nick'],
      creatable: ['name', 'email', 'password'],
      updatable: ['name', 'email', 'nick', 'password'],
      relations: ['profile', 'tasks'],
      queryableRelations: ['tasks'],
      settableRelations: [],
    })
    const ofGuest = await resource(Person, contextOf()).permissions()
    assert.deepEqual([ofGuest.list, ofGuest.readable], [false, []])
    const ofAdmin = await resource(Team, contextOf(ADMIN)).permissions()
    assert.deepEqual(ofAdmin.settableRelations, ['members'])
  })

  test('says what they may do with each row, in two queries', async ({ assert }) => {
    await db.table('res_members').insert({ team_id: VAULT, person_id: BOB })
    const tasks = resource(Task, contextOf(BOB))
    const each = await tasks.permissionsFor([WEED, AUDIT, 1])

    assert.deepEqual([...each].map(([id, may]) => [Number(id), may.update, may.delete]).sort(), [
      [WEED, false, false],
      [AUDIT, true, false],
    ])
    assert.equal(await countQueries(() => tasks.permissionsFor([WEED, WATER, AUDIT])), 2)
    const other = await resource(Person, contextOf(BOB)).permissions(ANN)
    assert.notInclude(other.readable, 'email')
    assert.containSubset(await failureOf(resource(Task, contextOf()).permissions(AUDIT)), {
      status: 404,
    })
  })

  test('narrowAccess takes a model away wherever it is reached', async ({ assert }) => {
    const ctx = contextOf(ANN)
    narrowAccess(ctx, ({ Model }) => Model !== Team)
    const tasks = resource(Task, ctx)

    assert.containSubset(await failureOf(resource(Team, ctx).list()), { code: 'E_ACCESS_NARROWED' })
    assert.containSubset(await failureOf(tasks.related(WEED, 'team')), {
      code: 'E_ACCESS_NARROWED',
    })
    assert.containSubset(await failureOf(tasks.list({ filter: 'team.name:Vault' })), {
      status: 400,
    })
    assert.notProperty(await tasks.read(WEED, { include: 'team' }), 'team')
    assert.containSubset(await tasks.create({ teamId: VAULT, title: 'Count' }), { teamId: VAULT })
  })

  test('narrowAccess tells reading from writing, and throws the error that it is given', async ({
    assert,
  }) => {
    const [reader, writer, refusal] = [contextOf(ANN), contextOf(ANN), new Error('Read only')]
    narrowAccess(reader, (_model, access) => access === 'read' || refusal)
    narrowAccess(writer, (_model, access) => access === 'write')

    assert.strictEqual(await failureOf(resource(Task, reader).delete(WEED)), refusal)
    assert.deepEqual(
      await resource(Task, writer).update(WEED, { points: 1 }, { include: 'team' }),
      { id: WEED }
    )
  })
})
