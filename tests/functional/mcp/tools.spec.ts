import { test } from '@japa/runner'
import Project from '#models/project'
import Ticket from '#models/ticket'
import { connectAssistant } from '#tests/fixtures/oauth/assistant'
import { startAfresh, tokenWith } from '#tests/fixtures/oauth/setup'
import { userFor } from '#tests/support/example'

const assistantWith = async (scope: string, name?: any, path?: string) =>
  connectAssistant(await tokenWith(scope, name), path)

test.group('MCP | tools', (group) => {
  let projectId: number

  group.setup(async () => {
    await startAfresh()
    const project = await Project.findByOrFail('isPublic', false)
    projectId = project.id
  })

  test('takes the options of an include, periods, a zone and a top list', async ({ assert }) => {
    const { call } = await assistantWith('tickets:read projects:read')
    const tickets = await Ticket.query().where({ projectId }).orderBy('id', 'desc')
    const includeOptions = [{ relation: 'tickets', sort: ['-id'], limit: 1 }]
    const project = await call('projects_read', { id: projectId, includeOptions })
    assert.deepEqual(
      project.tickets.map(({ id }) => id),
      [tickets[0].id]
    )

    const { groups } = await call('tickets_aggregate', {
      filter: `project:(id:${projectId}) id:${tickets[0].id}`,
      groupBy: ['createdAt:day'],
      timeZone: 'Pacific/Kiritimati',
      sort: ['-count'],
      limit: 1,
    })
    const day = tickets[0].createdAt.setZone('Pacific/Kiritimati').toISODate()
    assert.deepEqual(groups, [{ 'createdAt:day': day, 'count': 1 }])

    // The zones are 25 hours apart, so it is never the same day in both.
    const ofThatDay = [{ relation: 'tickets', filter: `id:${tickets[0].id} createdAt:${day}` }]
    for (const [timeZone, count] of Object.entries({
      'Pacific/Kiritimati': 1,
      'Pacific/Niue': 0,
    })) {
      const read = await call('projects_read', {
        id: projectId,
        includeOptions: ofThatDay,
        timeZone,
      })
      assert.lengthOf(read.tickets, count)
    }
  })

  test('history names the user and the client, and a read scope is enough for it', async ({
    assert,
  }) => {
    const writer = await assistantWith('tickets:write tickets:read')
    const { id } = await writer.call('tickets_create', { data: { projectId, title: 'Traced' } })

    const reader = await assistantWith('tickets:read users:read')
    const { records } = await reader.call('tickets_history', { id })
    const member = await userFor('member')
    assert.containSubset(records, [{ op: 'create', actor: { id: member.id, label: member.name } }])
    assert.isString(records[0].actor.clientId)

    const withoutUsers = await writer.call('tickets_history', { id })
    assert.isNull(withoutUsers.records[0].actor.label)
  })

  test('creates, reads, lists, aggregates, updates and deletes', async ({ assert }) => {
    const { call } = await assistantWith('tickets:write projects:read')
    const filter = 'title:*walrus*'

    const { id } = await call('tickets_create', {
      data: { projectId, title: ' A walrus ', points: 3 },
    })
    await call('tickets_update', { id, data: { status: 'doing' } })

    const read = await call('tickets_read', { id, include: ['project'] })
    assert.containSubset(read, { title: ' A walrus ', status: 'doing', project: { id: projectId } })
    const list = await call('tickets_list', { filter, sort: ['-id'], fields: ['id', 'points'] })
    assert.deepEqual(list.records, [{ id, points: 3 }])
    const totals = await call('tickets_aggregate', {
      filter,
      groupBy: ['status'],
      select: ['sum:points'],
    })
    assert.deepEqual(totals.groups, [{ status: 'doing', sum: { points: 3 } }])
    assert.deepEqual(await call('tickets_delete', { id }), { deleted: id })
    assert.isNull(await Ticket.find(id))
  })

  test('sets a many-to-many, where the scopes and the rules allow it', async ({ assert }) => {
    const writer = await assistantWith('tickets:write projects:write labels:read')
    const reader = await assistantWith('tickets:read labels:read')
    const { id } = await Ticket.findByOrFail('projectId', projectId)
    const { records } = await writer.call('labels_list', { fields: ['id'], perPage: 2 })
    const link = { id, relation: 'labels', ids: records.map((label: any) => label.id) }
    const tools = await writer.tools()

    await writer.call('tickets_set_related', link)
    const refused = await reader.call('tickets_set_related', { ...link, ids: [] })
    const joining = await writer.call('projects_set_related', {
      id: projectId,
      relation: 'members',
      ids: [],
    })

    const { labels } = await reader.call('tickets_read', { id, include: ['labels'] })
    assert.sameMembers(
      labels.map((label: any) => label.id),
      link.ids
    )
    assert.deepEqual([refused.error, joining.status], ['insufficient_scope', 403])
    assert.deepEqual(tools.tickets_set_related.inputSchema.properties.relation.enum, ['labels'])
    assert.notProperty(tools, 'projects_set_related')
  })

  test('schemas and descriptions come from the declarations', async ({ assert }) => {
    const assistant = await assistantWith('tickets:write')
    const {
      tickets_create: create,
      tickets_update: update,
      tickets_list: list,
    } = await assistant.tools()
    const created = create.inputSchema.properties.data
    const updated = update.inputSchema.properties.data

    assert.sameMembers(created.required, ['projectId', 'title'])
    assert.deepInclude(created.properties.status, {
      enum: ['open', 'doing', 'done'],
      default: 'open',
    })
    assert.notProperty(created.properties, 'createdAt')
    assert.isEmpty(updated.required)
    assert.notProperty(updated.properties.status, 'default')
    assert.include(list.description, '- status (open | doing | done)')
  })

  test('what a model and its fields say of themselves is passed on', async ({ assert }) => {
    const assistant = await assistantWith('memos:read', 'member', '/fixtures/mcp/memos')
    const { memos_read: read } = await assistant.tools()

    assert.include(read.description, 'A short note.')
    assert.match(read.description, /^- id \(\w+\): Counts from one\.$/m)
  })

  test('hints say which tools only read and which destroy', async ({ assert }) => {
    const assistant = await assistantWith('tickets:write')
    const tools = Object.values(await assistant.tools())
    const having = (hint: string) =>
      tools.filter((tool) => tool.annotations[hint]).map(({ name }) => name)

    assert.deepEqual(having('readOnlyHint'), [
      'tickets_list',
      'tickets_read',
      'tickets_aggregate',
      'tickets_history',
    ])
    assert.deepEqual(having('destructiveHint'), [
      'tickets_update',
      'tickets_set_related',
      'tickets_delete',
      'tickets_close',
      'tickets_reopen',
    ])
  })

  test('a token is offered, and may call, only what its scopes allow', async ({ assert }) => {
    const { tools, call } = await assistantWith('tickets:read')

    const write = await call('tickets_create', { data: { projectId, title: 'Refused' } })
    const include = await call('tickets_list', { include: ['project'] })

    assert.deepEqual(Object.keys(await tools()), [
      'tickets_list',
      'tickets_read',
      'tickets_aggregate',
      'tickets_history',
    ])
    assert.deepInclude(write, {
      isError: true,
      error: 'insufficient_scope',
      scope: 'tickets:write',
    })
    assert.notProperty(include.records[0], 'project')
    assert.isNull(await Ticket.findBy('title', 'Refused'))
  })

  test("the user's rules decide the tools, the fields and the rows", async ({ assert }) => {
    const outsider = await assistantWith('users:write tickets:read', 'outsider')
    const admin = await assistantWith('users:write', 'admin')
    const ofOutsider = await outsider.tools()
    const ofAdmin = await admin.tools()
    const hidden = await Ticket.findByOrFail('projectId', projectId)

    assert.property(ofAdmin, 'users_delete')
    assert.notProperty(ofOutsider, 'users_delete')
    assert.property(ofAdmin.users_update.inputSchema.properties.data.properties, 'role')
    assert.notProperty(ofOutsider.users_update.inputSchema.properties.data.properties, 'role')
    assert.notInclude(ofOutsider.users_list.inputSchema.properties.filter.description, 'email')
    assert.notInclude(JSON.stringify(ofAdmin.users_list), 'password')
    assert.propertyVal(await outsider.call('tickets_read', { id: hidden.id }), 'status', 404)
  })

  test('bad input is a result that names the cause', async ({ assert }) => {
    const { call, client } = await assistantWith('tickets:write')

    const invalid = await call('tickets_create', { data: { projectId, titel: 'Typo' } })
    const wrongType = await call('tickets_list', { filter: 7, where: {} })
    const tooMany = await call('tickets_list', { perPage: 5000 })

    assert.sameMembers(
      invalid.errors.map(({ field }: any) => field),
      ['title', 'titel']
    )
    assert.match(wrongType.detail, /"where"[^]*filter/)
    assert.include(tooMany.detail, 'maxPerPage')
    await assert.rejects(
      () => client.callTool({ name: 'tickets_burn' }),
      /no tool named tickets_burn/
    )
  })

  test('only and except remove tools', async ({ assert }) => {
    const { tools, client } = await assistantWith('tickets:write', 'admin', '/fixtures/mcp/limited')

    assert.deepEqual(Object.keys(await tools()), ['tickets_list', 'tickets_create'])
    assert.equal(client.getInstructions(), 'Be brief.')
    await assert.rejects(() => client.callTool({ name: 'tickets_delete' }), /no tool named/)
  })

  test("a fault in the app's code stays on the server", async ({ assert }) => {
    const { tools, call } = await assistantWith('faulty:read', 'member', '/fixtures/mcp/faulty')

    const result = await call('faulty_list')

    assert.deepInclude(result, {
      isError: true,
      detail: 'The server could not answer this request',
    })
    await assert.rejects(tools, /could not answer this request$/)
  })
})
