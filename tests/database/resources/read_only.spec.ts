import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { Validator } from '@seriousme/openapi-schema-validator'
import { errors } from 'adonis-anemone'
import * as r from 'adonis-anemone/resources'
import { csvOf, lines } from '#tests/fixtures/csv/client'
import { listen } from '#tests/fixtures/live/sse'
import { load } from '#tests/fixtures/live_reads/page'
import { get } from '#tests/fixtures/pages/reading'
import { Author, Byline, Essay, Mention, Town } from '#tests/fixtures/press/models'
import { ADMIN, API, usePress } from '#tests/fixtures/press/press'
import { apiAs, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { definitionsOf } from '#tests/fixtures/resources/mount'
import { mountedResource } from '../../../src/api/mount.js'
import { Toolbox } from '../../../src/mcp/toolbox.js'

const api = apiAs(undefined, API)

/** Many of them are alike, or differ only in their JSON. */
const addMentions = (count: number) =>
  db.table('press_mentions').multiInsert(
    Array.from({ length: count }, (_, index) => ({
      author_id: (index % 2) + 1,
      paper: index % 3 ? 'Post' : null,
      details: JSON.stringify(index % 5),
    }))
  )

test.group('A read-only resource', (group) => {
  usePress(group)

  test('refuses every write, whatever its rules allow', async ({ assert }) => {
    const answers = [
      await api.post('towns', { town: 'Hull', authors: 1 }),
      await api.patch('towns/York', { authors: 9 }),
      await api.delete('towns/York'),
      await api.post('mentions', { authorId: 1 }),
      await api.post('mentions/_batch', { operations: [{ op: 'create', data: { authorId: 1 } }] }),
      await csvOf('mentions', undefined, API).import(lines('authorId', '1')),
    ]
    for (const { status, body } of answers) {
      assert.equal(status, 405)
      assert.match(body.detail, /^\w+ is read-only$/)
    }
    assert.equal(answers[0].headers.get('allow'), 'GET, HEAD')

    const mentions = r.resource(Mention, contextOf())
    await assert.rejects(() => mentions.create({ authorId: 1 }), errors.E_METHOD_NOT_ALLOWED)
    assert.isEmpty(await db.from('press_mentions'))
  })

  test('with a key, has records, pages and a feed', async ({ assert }) => {
    assert.containSubset(await api.get('towns/York'), { body: { authors: 2 } })
    const page = await get(`${ADMIN}/towns/York`)
    assert.include(page.text, 'Authors 2')
    assert.notMatch(page.text, /Edit|Delete/)

    const stream = await listen(`${API}/towns/_events`)
    await Author.create({ id: 4, lastName: 'Larkin', town: 'Hull' })
    assert.containSubset(await stream.take(), [{ op: 'reset' }])
  })

  test('without a key, has lists, aggregates and exports only', async ({ assert }) => {
    assert.deepEqual(pluck(await api.get('bylines', { sort: '-id' }), 'id'), [2, 2, 1, 1])
    assert.containSubset(await api.get('bylines/_aggregate', { filter: 'id:1' }), {
      body: { groups: [{ count: 2 }] },
    })
    assert.containSubset(await api.get('bylines/_export', { filter: 'id:1' }), {
      text: 'id,subject\r\n1,Tides\r\n1,Tides\r\n',
    })
    for (const path of ['bylines/1', 'bylines/_events', 'mentions/1/author'])
      assert.containSubset(await api.get(path), { status: 404 }, path)
    await assert.rejects(() => r.resource(Byline, contextOf()).read(1), /Byline has no key/)
  })

  test('pages, cursors and an export give each row once, though rows are alike', async ({
    assert,
  }) => {
    await addMentions(450)
    const stored = await Mention.query()
    const all = stored.map(({ authorId, paper, details }) => String([authorId, paper, details]))
    const [byPage, byCursor] = [[], []] as object[][]

    let cursor = ''
    for (let page = 1; cursor !== null; page++) {
      const query = { perPage: 70, sort: '-paper' }
      const numbered = await api.get('mentions', { ...query, page })
      const { body } = await api.get('mentions', { ...query, cursor })
      byPage.push(...numbered.body.records)
      byCursor.push(...body.records)
      cursor = body.nextCursor
    }
    const { text } = await api.get('mentions/_export')

    assert.deepEqual(byPage.map(Object.values).map(String).sort(), all.sort())
    assert.deepEqual(byCursor, byPage)
    assert.deepEqual(text.trim().split('\r\n').slice(1).sort(), all)
  })

  test('relations lead to and from rows without a key', async ({ assert }) => {
    await addMentions(5)
    const counts = (answer) => pluck(answer, 'mentions').map(({ length }) => length)

    assert.deepEqual(counts(await api.get('authors', { include: 'mentions' })), [3, 2, 0])
    const limited = await api.get('authors', { 'include': 'mentions', 'mentions.limit': 1 })
    assert.deepEqual(counts(limited), [1, 1, 0])
    assert.deepEqual(
      pluck(await api.get('authors', { filter: 'mentions.paper:Post' }), 'id'),
      [1, 2]
    )
    assert.containSubset(await api.get('authors/2/mentions'), { body: { total: 2 } })

    const mentions = await api.get('mentions', { include: 'author', sort: 'author.lastName' })
    assert.containSubset(mentions.body.records[0], { author: { id: 1 } })

    const detail = await get(`${ADMIN}/authors/2`)
    assert.include(detail.text, 'Paper Details Post 1')
    await Essay.query().delete()
    const deletion = await get(`${ADMIN}/authors/_delete`, { id: '2' })
    assert.include(deletion.text, '2 mentions')
  })

  test('its list page shows every field, and leads to no form or record', async ({ assert }) => {
    await addMentions(2)
    const { text, html } = await get(`${ADMIN}/mentions`, { q: 'post' })

    assert.include(text, 'Author Paper Details Mary van Dyke Post 1')
    assert.notMatch(html, /mentions\/(?!_export)|<tr id=/)
    for (const path of ['mentions/new', 'mentions/1', 'mentions/_import', 'towns/York/edit'])
      assert.propertyVal(await get(`${ADMIN}/${path}`), 'status', 404, path)
    for (const path of ['/bylines?q=1', '/mentions/_export'])
      assert.propertyVal(await get(ADMIN + path), 'status', 200, path)
  })

  test('the index does not read it, and the search leads to its list', async ({ assert }) => {
    const index = await get(ADMIN)
    assert.include(index.text, 'Towns 2 Bylines Mentions')

    const { html } = await get(`${ADMIN}/_search`, { q: 'tides' })
    assert.include(html, `href="${ADMIN}/bylines?q=tides"`)
    assert.notInclude(html, `${ADMIN}/bylines/`)
  })

  test('a page on a view follows the tables under it, and no others', async ({ assert }) => {
    const page = await load(`${ADMIN}/bylines`)

    assert.isTrue(await page.hears(() => Essay.query().where('id', 1).update({ subject: 'Ebb' })))
    assert.isFalse(await page.hears(() => addMentions(1)))
  })

  test('OpenAPI and MCP offer what it has', async ({ assert }) => {
    const { body } = await api.get('openapi.json')
    const operations = Object.values<object>(body.paths)
      .flatMap(Object.values)
      .map(({ operationId }) => operationId)
    const namesOf = (all: string[], prefix: string) =>
      all.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length + 1))

    assert.deepEqual(await new Validator().validate(body), { valid: true })
    assert.sameMembers(namesOf(operations, 'bylines'), ['list', 'aggregate', 'export'])
    assert.sameMembers(namesOf(operations, 'towns'), [
      'list',
      'read',
      'aggregate',
      'export',
      'events',
    ])

    const mounted = Object.entries(definitionsOf({ bylines: Byline, towns: Town }))
    const resources = mounted.map(([name, definition]) => mountedResource(name, definition, {}))
    const toolbox = new Toolbox(contextOf(), resources, 10_000)
    const tools = await toolbox.list().then((all) => all.map(({ name }) => name))

    assert.sameMembers(namesOf(tools, 'bylines'), ['list', 'aggregate'])
    assert.sameMembers(namesOf(tools, 'towns'), ['list', 'read', 'aggregate'])
    assert.containSubset(await toolbox.call('bylines_list', {}), {
      structuredContent: { total: 4 },
    })
  })

  test('a scope narrows rows without a key, but cannot join them by a mere id', async ({
    assert,
  }) => {
    function bylinesIn(scope: r.ResourcefulScope) {
      const options = { readOnly: true, scope, accessControlFilters: { list: [r.anyone] } }
      class Scoped extends compose(BaseModel, r.withResourceful(options)) {
        static table = 'press_bylines'
        @r.resourcefulColumn.integer() declare id: number
      }
      return r.resource(Scoped, contextOf()).list()
    }
    const joining = () => bylinesIn((query) => query.join('press_towns', 'authors', 'id'))

    assert.containSubset(await bylinesIn((query) => query.where('id', 2)), { total: 2 })
    await assert.rejects(joining, /Scoped: without a key, a scope .* Use whereExists/)
  })

  test('a declaration that needs a key or a write is refused', ({ assert }) => {
    class Audited extends compose(BaseModel, r.withResourceful({ readOnly: true, history: true })) {
      @r.resourcefulColumn.string() declare text: string
    }
    class Sendable extends Town {
      @r.resourcefulAction({}) send() {}
    }

    assert.throws(() => r.describeModel(Audited), /Audited: history needs a key/)
    assert.throws(() => r.describeModel(Sendable), /Sendable.send: .*Make the method static/)
  })
})
