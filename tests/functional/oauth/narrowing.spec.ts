import { test } from '@japa/runner'
import Project from '#models/project'
import Ticket from '#models/ticket'
import { callApi, request, TestClient } from '#tests/fixtures/oauth/client'
import { startAfresh, tokenWith } from '#tests/fixtures/oauth/setup'
import type { Visitor } from '#tests/fixtures/oauth/visitor'
import { baseUrl } from '#tests/support/environment'
import { userFor } from '#tests/support/example'

async function openEvents(token: string) {
  const headers = { authorization: `Bearer ${token}`, accept: 'text/event-stream' }
  const response = await fetch(`${baseUrl}/api/tickets/_events`, { headers })
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()

  /** All that arrives until it holds `text`, or the stream ends. */
  return async function readUntil(text: string) {
    let received = ''
    while (!received.includes(text)) {
      const { done, value } = await reader.read()
      if (done) break
      received += value
    }
    return received
  }
}

test.group('OAuth | scopes of resources', (group) => {
  let member: Visitor
  let ticket: Ticket
  let url: string

  group.setup(async () => {
    member = await startAfresh()
    const project = await Project.findByOrFail('isPublic', false)
    ticket = await Ticket.findByOrFail('projectId', project.id)
    url = `/api/tickets/${ticket.id}`
  })

  async function assertNeeds(assert: any, scope: string, answer: ReturnType<typeof callApi>) {
    const { status, body, challenge } = await answer
    assert.deepEqual([status, body.error, body.scope], [403, 'insufficient_scope', scope])
    assert.include(challenge, `scope="${scope}"`)
  }

  test('no way of reading is open without the read scope', async ({ assert }) => {
    const token = await tokenWith('labels:write')
    const paths = ['', '/_aggregate', '/_events', '/_export'].map((path) => `/api/tickets${path}`)

    for (const path of [...paths, url, `${url}/labels`, '/fixtures/oauth/tickets']) {
      await assertNeeds(assert, 'tickets:read', callApi(token, path))
    }
  })

  test('no way of writing is open without the write scope', async ({ assert }) => {
    const token = await tokenWith('tickets:read labels:write', 'admin')
    const data = { projectId: ticket.projectId, title: 'Refused' }
    const writes: [string, string, object?][] = [
      ['/api/tickets', 'POST', data],
      [url, 'PATCH', data],
      [url, 'PUT', data],
      [url, 'DELETE'],
      [`${url}/labels`, 'PUT', { ids: [] }],
      ['/api/tickets/_batch', 'POST', { operations: [{ op: 'create', data }] }],
    ]

    for (const write of writes) await assertNeeds(assert, 'tickets:write', callApi(token, ...write))
    assert.isNull(await Ticket.findBy('title', 'Refused'))
    assert.propertyVal(await callApi(token, url), 'status', 200)
  })

  test('a relation needs the scope of the model that it leads to', async ({ assert }) => {
    const narrow = await tokenWith('tickets:read')
    const wide = await tokenWith('tickets:read projects:read')
    const byProject = '/api/tickets?filter=project.name:*'

    const { body: without } = await callApi(narrow, `${url}?include=project`)
    const { body: included } = await callApi(wide, `${url}?include=project.members`)

    assert.equal(without.id, ticket.id)
    assert.notProperty(without, 'project')
    assert.equal(included.project.id, ticket.projectId)
    assert.notProperty(included.project, 'members')
    await assertNeeds(assert, 'projects:read', callApi(narrow, `${url}/project`))
    assert.propertyVal(await callApi(narrow, byProject), 'status', 400)
    assert.propertyVal(await callApi(wide, byProject), 'status', 200)
  })

  test('{$self} needs the scope of the model that it passes through')
    .with([
      '?sort=project.name',
      '?filter=_exists_:project.name',
      '/_aggregate?filter=project.name:*',
      '/_export?filter=project.name:*',
      '/_export?sort=project.name',
      '/_events?filter=project.name:*',
    ])
    .run(async ({ assert }, query) => {
      const statusWith = async (scope: string) => {
        const headers = { authorization: `Bearer ${await tokenWith(scope)}` }
        const response = await fetch(`${baseUrl}/api/tickets${query}`, { headers })
        await response.body!.cancel()
        return response.status
      }

      assert.equal(await statusWith('tickets:read'), 400)
      assert.equal(await statusWith('tickets:read projects:read'), 200)
    })

  test("a write's answer includes no relation that is out of scope", async ({ assert }) => {
    const token = await tokenWith('tickets:write')

    const { body } = await callApi(token, `${url}?include=project`, 'PATCH', { points: 2 })

    assert.equal(body.points, 2)
    assert.notProperty(body, 'project')
  })

  test('an import needs the write scope, even as a dry run', async ({ assert }) => {
    const send = async (scope: string, query = '') =>
      request(`/api/tickets/_import${query}`, {
        method: 'POST',
        body: `projectId,title\n${ticket.projectId},Imported\n`,
        headers: {
          'authorization': `Bearer ${await tokenWith(scope)}`,
          'content-type': 'text/csv',
        },
      })

    await assertNeeds(assert, 'tickets:write', send('tickets:read'))
    await assertNeeds(assert, 'tickets:write', send('tickets:read', '?dryRun=true'))
    assert.isNull(await Ticket.findBy('title', 'Imported'))
    assert.propertyVal(await send('tickets:write'), 'status', 200)
  })

  test('the write scope is enough to create a record and read it back', async ({ assert }) => {
    const token = await tokenWith('tickets:write')

    const created = await callApi(token, '/api/tickets', 'POST', {
      projectId: ticket.projectId,
      title: 'New',
    })

    const { body } = await callApi(token, `/api/tickets/${created.body.id}`)
    assert.equal(body.title, 'New')
  })

  test('a weaker token cannot replay the answer to an idempotent write', async ({ assert }) => {
    const create = async (scope: string) =>
      request('/api/tickets', {
        method: 'POST',
        body: JSON.stringify({ projectId: ticket.projectId, title: 'Once' }),
        headers: {
          'authorization': `Bearer ${await tokenWith(scope)}`,
          'content-type': 'application/json',
          'idempotency-key': 'once',
        },
      })

    assert.propertyVal(await create('tickets:write'), 'status', 201)
    assert.propertyVal(await create('labels:read'), 'status', 403)
  })

  test("a scope never widens the user's rights", async ({ assert }) => {
    const { id } = await userFor('outsider')
    const token = await tokenWith('tickets:write users:write', 'outsider')

    const promotion = await callApi(token, `/api/users/${id}`, 'PATCH', { role: 'admin' })

    assert.deepEqual([promotion.status, promotion.body.code], [403, 'E_FORBIDDEN'])
    assert.propertyVal(await callApi(token, url), 'status', 404)
  })

  test("the example app keeps a user's credentials from tokens", async ({ assert }) => {
    const { id } = await userFor('member')
    const token = await tokenWith('users:write')
    const change = (data: object) => callApi(token, `/api/users/${id}`, 'PATCH', data)

    assert.propertyVal(await change({ name: 'Renamed' }), 'status', 200)
    assert.propertyVal(await change({ password: 'known to the app' }), 'status', 403)
    assert.propertyVal(await change({ email: 'app@example.com' }), 'status', 403)
  })

  test('an event stream ends, sending nothing more, once its token is revoked', async ({
    assert,
  }) => {
    const client = await TestClient.create()
    const { access_token: token } = await client.tokens(member)
    const readUntil = await openEvents(token)
    await ticket.merge({ title: 'Before' }).save()
    assert.include(await readUntil('Before'), 'Before')

    await client.post('revoke', { token })
    await ticket.merge({ title: 'After' }).save()

    assert.notInclude(await readUntil('After'), 'After')
  })
})
