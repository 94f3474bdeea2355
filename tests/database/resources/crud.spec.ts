import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { Person, Task } from '#tests/fixtures/resources/models'
import {
  ADMIN,
  ANN,
  AUDIT,
  BOB,
  GARDEN,
  useWorld,
  VAULT,
  WEED,
} from '#tests/fixtures/resources/world'

const [admin, ann] = [apiAs(ADMIN), apiAs(ANN)]

test.group('resources | create, read, update, delete', (group) => {
  useWorld(group)

  test('lists records with their total, page by page', async ({ assert }) => {
    const all = await ann.get('tasks')
    assert.containSubset(all.body, { total: 3, page: 1, perPage: 20 })
    assert.deepEqual(pluck(all, 'title'), ['Weed', 'Water', 'Audit'])

    const second = await ann.get('tasks', { sort: '-title', fields: 'title', page: 2, perPage: 2 })
    assert.deepEqual(second.body, { records: [{ title: 'Audit' }], total: 3, page: 2, perPage: 2 })
    const beyond = await ann.get('tasks', { page: 9 })
    assert.deepEqual(beyond.body, { records: [], total: 3, page: 9, perPage: 20 })
  })

  test('creates a record with its defaults, and says where it is', async ({ assert }) => {
    const created = await ann.post('tasks', { teamId: GARDEN, title: 'Sow' })
    assert.equal(created.status, 201)
    assert.containSubset(created.body, {
      title: 'Sow',
      status: 'open',
      points: null,
      authorId: ANN,
    })
    assert.match(created.body.createdAt, /^\d{4}-.*Z$/)
    assert.equal(
      created.headers.get('location'),
      `/api/fixtures/resources/tasks/${created.body.id}`
    )

    const read = await ann.get(`tasks/${created.body.id}`)
    assert.deepEqual(read.body, created.body)
    assert.equal(read.headers.get('etag'), created.headers.get('etag'))
  })

  test('reports every fault of a record at once', async ({ assert }) => {
    const answer = await ann.post('tasks', {
      title: '',
      status: 'lost',
      points: '3',
      colour: 'red',
    })
    assert.equal(answer.status, 422)
    assert.equal(answer.body.code, 'E_VALIDATION_ERROR')
    assert.sameMembers(faults(answer), [
      'colour:unknown',
      'teamId:required',
      'title:minLength',
      'status:enum',
      'points:type',
    ])
    assert.include(answer.body.detail, 'teamId is required')
  })

  test('PATCH touches only the fields that it sends', async ({ assert }) => {
    await ann.patch(`tasks/${WEED}`, { status: 'doing' })
    const { body } = await ann.patch(`tasks/${WEED}`, { title: 'Mow' })
    assert.containSubset(body, { title: 'Mow', status: 'doing', points: 3, assigneeId: ANN })
    assert.notEqual(body.updatedAt, body.createdAt)
  })

  test('PUT resets the fields that it omits, and needs the required ones', async ({ assert }) => {
    await ann.patch(`tasks/${WEED}`, { status: 'doing' })
    const { body } = await admin.put(`tasks/${WEED}`, { teamId: GARDEN, title: 'Mow' })
    assert.containSubset(body, { status: 'open', points: null, assigneeId: null, authorId: ANN })
    assert.deepEqual(faults(await ann.put(`tasks/${WEED}`, { teamId: GARDEN })), ['title:required'])
  })

  test('PUT keeps the fields that the caller cannot both read and write', async ({ assert }) => {
    await db.from('res_people').where('id', ANN).update({ role: 'elder', nickname: 'Annie' })
    const answer = await ann.put(`people/${ANN}`, { name: 'Anne', email: 'anne@mailbox.test' })
    assert.equal(answer.status, 200)
    const { $attributes } = await Person.findOrFail(ANN)
    assert.containSubset($attributes, {
      salary: 200,
      role: 'elder',
      password: 'scrambled:0',
      pin: 'pin',
      nickname: null,
    })
  })

  test('a fetched record can be sent back whole', async ({ assert }) => {
    const { body: fetched } = await ann.get(`people/${ANN}`, { include: 'tasks,profile' })
    const answer = await ann.put(`people/${ANN}`, { ...fetched, id: 1, name: 'Anne' })
    assert.containSubset(answer.body, { id: ANN, name: 'Anne', role: 'member' })
  })

  test('deletes a record', async ({ assert }) => {
    assert.containSubset(await ann.delete(`tasks/${AUDIT}`), { status: 204, text: '' })
    assert.isNull(await Task.find(AUDIT))
    assert.containSubset(await ann.delete(`tasks/${AUDIT}`), { status: 404 })
  })

  test('refuses to delete a record that others depend on', async ({ assert }) => {
    const { status, body, text } = await admin.delete(`teams/${VAULT}`)
    assert.deepEqual([status, body.code], [409, 'E_FOREIGN_KEY_VIOLATION'])
    assert.notMatch(text, /res_|delete from/)
  })

  test('runs the model hooks', async ({ assert }) => {
    await ann.patch(`people/${ANN}`, { password: 'long enough' })
    assert.containSubset(await Person.find(ANN), { password: 'scrambled:11' })

    // The new team is in Bob's scope only because its hook makes him a member.
    const { body: team } = await apiAs(BOB).post('teams', { name: 'Shed' })
    assert.deepEqual(pluck(await apiAs(BOB).get(`teams/${team.id}/members`), 'name'), ['Bob'])
  })

  test('takes no assignment through "{$self}"')
    .with([
      '$isPersisted',
      '$attributes',
      '__proto__',
      'constructor',
      'team_id',
      'author_id',
      'save',
    ])
    .run(async ({ assert }, name) => {
      const body = `{ "teamId": ${GARDEN}, "title": "Sow", "${name}": { "id": ${WEED} } }`
      assert.deepEqual(faults(await ann.post('tasks', body)), [`${name}:unknown`])
      assert.deepEqual(faults(await ann.patch(`tasks/${WEED}`, body)), [`${name}:unknown`])
      assert.containSubset(await Task.find(WEED), { title: 'Weed' })
    })

  test('the id "{$self}" is not found, on any verb')
    .with(['abc', '1.5', '-1', '1e3', '99999999999', '9'.repeat(40), '%00', `${WEED}abc`, 'null'])
    .run(async ({ assert }, id) => {
      const path = `tasks/${id}`
      const answers = [
        await ann.get(path),
        await ann.patch(path, {}),
        await ann.delete(path),
        await ann.get(`${path}/team`),
      ]
      assert.deepEqual(
        answers.map(({ status }) => status),
        [404, 404, 404, 404]
      )
    })
})
