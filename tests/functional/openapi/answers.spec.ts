import { test } from '@japa/runner'
import Ticket from '#models/ticket'
import { Contract } from '#tests/fixtures/openapi/contract'
import { apiAs } from '#tests/fixtures/resources/api'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { ADMIN, ANN, BOB, GARDEN, useWorld, WATER, WEED } from '#tests/fixtures/resources/world'
import { baseUrl } from '#tests/support/environment'
import { seedExample } from '#tests/support/example'

interface Call {
  id?: number
  query?: string
  body?: unknown
  headers?: Record<string, string>
  status?: number
}

/** A client that holds each of its requests and answers against its own document. */
async function checkedClient(person?: number) {
  const api = apiAs(person)
  const { body: document } = await api.get('openapi.json')
  const contract = new Contract(document)

  async function call(method: string, path: string, options: Call = {}) {
    const { id = WEED, query = '', body, headers, status } = options
    const url = `${path.slice(1).replace('{id}', `${id}`)}?${query}`
    const answer = await api.call(method.toUpperCase(), url, body, { headers })

    if (status ? answer.status !== status : answer.status >= 300) {
      throw new Error(`${method} ${url} answered ${answer.status}: ${answer.text}`)
    }
    if (!status && typeof body === 'object') contract.checkRequest(method, path, body)
    contract.checkAnswer(method, path, answer)
    return answer
  }
  return { call, contract }
}

const CSV = { 'content-type': 'text/csv' }

test.group('OpenAPI: real answers match the document', (group) => {
  useWorld(group)
  useTables(group, SAMPLE_TABLES)

  test('every operation of a resource', async ({ assert }) => {
    const { call, contract } = await checkedClient(ADMIN)
    const data = { teamId: GARDEN, title: 'Rake' }
    const once = { body: data, headers: { 'idempotency-key': 'openapi' } }

    for (const query of [
      '',
      'cursor=&perPage=1',
      'fields=title',
      'include=team.members,assignee,tags',
    ]) {
      await call('get', '/tasks', { query })
    }
    const { headers } = await call('get', '/tasks/{id}')
    await call('get', '/tasks/{id}', {
      headers: { 'if-none-match': headers.get('etag')! },
      status: 304,
    })
    for (const name of ['team', 'assignee', 'creator', 'tags']) {
      await call('get', `/tasks/{id}/${name}`, { id: WATER })
    }
    await call('get', '/tasks/_aggregate', {
      query: 'groupBy=points,team.name&select=count,sum:points,avg:points,min:title,max:createdAt',
    })
    await call('get', '/tasks/_export')
    await call('post', '/tasks', once)
    await call('post', '/tasks', once)
    await call('patch', '/tasks/{id}', { body: { points: null } })
    await call('put', '/tasks/{id}', { body: data })
    await call('put', '/tasks/{id}/tags', { body: { ids: ['easy'] } })
    await call('post', '/tasks/_import', { body: `id,points\n${WEED},1`, headers: CSV })
    await call('post', '/tasks/_import', {
      body: `id,points,assignee\n${WEED},2,Bob\n,many,`,
      headers: CSV,
      query: 'preview=changes',
    })
    await call('post', '/tasks/_batch', {
      body: {
        operations: [
          { op: 'create', data },
          { op: 'update', id: WEED, data: { points: 2 } },
          { op: 'delete', id: WATER },
        ],
      },
    })
    await call('delete', '/tasks/{id}')

    const unseen = contract.operations
      .map(({ operationId }) => operationId)
      .filter((id) => id.startsWith('tasks.') && !contract.seen.has(id))
    assert.deepEqual(unseen, ['tasks.events'])
  })

  test('the events of a feed', async ({ assert, cleanup }) => {
    const { publicTicket, publicProject } = await seedExample()
    const { body: document } = await apiAs(undefined, '/api').get('openapi.json')
    const contract = new Contract(document)

    const feed = await fetch(`${baseUrl}/api/tickets/_events`)
    const reader = feed.body!.pipeThrough(new TextDecoderStream()).getReader()
    cleanup(() => reader.cancel())
    await Ticket.create({ projectId: publicProject.id, title: 'New', status: 'open' })
    await publicTicket.delete()

    let text = ''
    while (!/"created".*\n/.test(text) || !/"deleted".*\n/.test(text)) {
      const { value, done } = await reader.read()
      assert.isFalse(done)
      text += value
    }

    const { status, headers } = feed
    contract.checkAnswer('get', '/tickets/_events', { status, headers, text, body: undefined })
    for (const [, data] of text.matchAll(/^data: (.*)\n/gm)) {
      contract.checkValue(['components', 'schemas', 'Ticket.Event'], JSON.parse(data))
    }
  })

  test('a value of each kind, and null', async () => {
    const { call, contract } = await checkedClient()
    const { properties } = contract.document.components.schemas.Sample
    const { example } =
      contract.document.paths['/samples'].get.responses[200].content['application/json']

    await call('post', '/samples', { body: example.records[0] })
    await call('post', '/samples', { body: {} })
    await call('get', '/samples')
    await call('get', '/samples/_aggregate', {
      query: `groupBy=${Object.keys(properties).slice(0, 10)}&select=sum:big,avg:price,max:day`,
    })
  })

  test('records whose fields differ by row, and a write by a caller who cannot read', async () => {
    const member = await checkedClient(ANN)
    await member.call('get', '/people', { query: 'include=profile' })
    await member.call('patch', '/people/{id}', { id: ANN, body: { nick: 'A' } })

    const guest = await checkedClient()
    const body = { name: 'Cy', email: 'cy@mailbox.test', password: 'long enough' }
    await guest.call('post', '/people', { body })
  })

  test('each kind of error', async () => {
    const { call } = await checkedClient(ANN)
    const outsider = await checkedClient(BOB)
    const guest = await checkedClient()
    const taken = { name: 'Ann', email: 'ann@mailbox.test', password: 'long enough' }

    await call('get', '/tasks', { query: 'filter=title:(', status: 400 })
    await call('get', '/tasks', { query: 'perPage=999', status: 400 })
    await guest.call('patch', '/people/{id}', { id: ANN, body: {}, status: 401 })
    await outsider.call('patch', '/tasks/{id}', { body: { points: 1 }, status: 403 })
    await call('get', '/tasks/{id}', { id: 1, status: 404 })
    await call('post', '/people', { body: taken, status: 409 })
    await call('delete', '/tasks/{id}', { headers: { 'if-match': '"old"' }, status: 412 })
    await call('post', '/tasks', { body: { title: 'x'.repeat(1_100_000) }, status: 413 })
    await call('post', '/tasks', { body: 'title', headers: CSV, status: 415 })
    await call('post', '/tasks/_batch', {
      body: { operations: [{ op: 'create', data: {} }] },
      status: 422,
    })
    await call('post', '/tasks/_import', { body: 'title,colour', headers: CSV, status: 422 })
  })

  test('the check itself notices a wrong answer', async ({ assert }) => {
    const { call, contract } = await checkedClient(ANN)
    const answer = await call('get', '/people/{id}', { id: ANN })
    const withBody = (changes: object) => () =>
      contract.checkAnswer('get', '/people/{id}', {
        ...answer,
        body: { ...answer.body, ...changes },
      })

    assert.throws(withBody({ id: '1' }), /must be integer/)
    assert.throws(withBody({ salary: 1 }), /additional properties/)
  })
})
