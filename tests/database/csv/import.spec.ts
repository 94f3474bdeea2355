import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { pluck, apiAs } from '#tests/fixtures/resources/api'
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

const tasks = csvOf('tasks', ANN)
const storedTasks = () => db.from('res_tasks').orderBy('id')
const task = async (id: number) => {
  const { body } = await apiAs(ADMIN).get(`tasks/${id}`)
  return body
}

test.group('CSV import: writes', (group) => {
  useWorld(group)

  const file = lines('id,teamId,title,points', `${WEED},${GARDEN},Weed again,`, `,${VAULT},Count,5`)

  test('updates the rows that carry a key and creates the rest', async ({ assert }) => {
    const { status, body } = await tasks.import(file)

    assert.equal(status, 200)
    assert.deepEqual(body, { created: 1, updated: 1 })
    assert.include(await task(WEED), { title: 'Weed again', points: null, assigneeId: ANN })
    const found = await apiAs(ANN).get('tasks', { filter: 'title:Count' })
    assert.include(found.body.records[0], { points: 5, status: 'open', authorId: ANN })
  })

  test('a dry run gives the outcome and writes nothing', async ({ assert }) => {
    const before = await storedTasks()
    const { body } = await tasks.import(file, { dryRun: 'true' })

    assert.deepEqual(body, { created: 1, updated: 1 })
    assert.deepEqual(await storedTasks(), before)
  })

  test('an export that comes back leaves even updatedAt alone', async ({ assert }) => {
    const before = await storedTasks()
    const { text } = await tasks.export()
    const { body } = await tasks.import(text)

    assert.deepEqual(body, { created: 0, updated: 3 })
    assert.deepEqual(await storedTasks(), before)
  })

  test('on any error nothing is written, and each names line and column', async ({ assert }) => {
    const before = await storedTasks()
    const answer = await tasks.import(
      lines(
        'ID,Team Id,Title,Points,Status',
        `${WEED},${GARDEN},"Fine,`,
        'on two lines",1,open',
        '',
        `,${GARDEN},Too many,101,never`,
        `,${GARDEN},No number,many,`,
        `,1,No team,,`,
        `${WATER},${GARDEN},Water,,`,
        `1,${GARDEN},Absent,,`,
        `${WEED},${GARDEN},Twice,,open`,
        `,${GARDEN},Fine too,,`,
        `,${GARDEN},Unquoted, comma,1,open`
      )
    )

    assert.equal(answer.status, 422)
    assert.equal(answer.body.code, 'E_INVALID_CSV')
    assert.deepEqual(places(answer), [
      '5:Status:enum',
      '5:Points:maximum',
      '6:Points:type',
      '7:Team Id:exists',
      '8:Status:required',
      '9:ID:exists',
      '10:ID:duplicate',
      '12:6:columns',
    ])
    assert.match(answer.body.detail, /^Nothing was imported. Line 5, column "Status": status must/)
    assert.deepEqual(await storedTasks(), before)
  })

  test('a unique value that is taken is 409, and later rows are checked too', async ({
    assert,
  }) => {
    const rows = ['A,x', 'B,x', 'C,y', 'D,y'].map((row) => `${GARDEN},${row}`)
    const answer = await tasks.import(lines('teamId,title,code', ...rows))

    assert.equal(answer.status, 409)
    assert.deepEqual(places(answer), ['3:code:unique', '5:code:unique'])
    assert.lengthOf(await storedTasks(), 3)
  })

  test('a key that the import itself hands out does not update that record', async ({ assert }) => {
    const { body: last } = await apiAs(ANN).post('tasks', { teamId: GARDEN, title: 'Last' })
    const fresh = Array.from({ length: 200 }, () => `,${GARDEN},New`)
    const answer = await tasks.import(
      lines('id,teamId,title', ...fresh, `${last.id + 1},${GARDEN},Stray`)
    )
    assert.deepEqual(places(answer), ['202:id:exists'])
  })

  test('where callers choose keys, a new key creates a record', async ({ assert }) => {
    const tags = csvOf('tags', ADMIN)
    const { body } = await tags.import(lines('slug,isSecret', 'easy,yes', 'fresh,'))

    assert.deepEqual(body, { created: 1, updated: 1 })
    assert.includeDeepMembers(await tags.records(), [
      { slug: 'easy', isSecret: true },
      { slug: 'fresh', isSecret: false },
    ])
  })

  test('stops at 100 errors', async ({ assert }) => {
    const { body } = await tasks.import(lines('title,points', ...Array(150).fill('A,many')))
    assert.lengthOf(body.errors, 100)
    assert.include(body.detail, '100 or more errors')
  })
})

test.group('CSV import: access', (group) => {
  useWorld(group)

  test('a caller who may write nothing is refused at once', async ({ assert }) => {
    const { status, body } = await csvOf('tasks').import(lines('title'))
    assert.equal(status, 401)
    assert.notProperty(body, 'errors')
  })

  test('a row outside the scope is like one that is absent', async ({ assert }) => {
    const answer = await csvOf('tasks', BOB).import(lines('id,title', `${AUDIT},Audit`, '1,Audit'))
    const [hidden, absent] = answer.body.errors.map(({ message }) => message.replace(/\d+/, ''))

    assert.deepEqual(places(answer), ['2:id:exists', '3:id:exists'])
    assert.equal(hidden, absent)
  })

  test('a row that the caller may only read must come back unchanged', async ({ assert }) => {
    const outsider = csvOf('tasks', BOB)
    const same = await outsider.import(lines('id,title', `${WEED},Weed`))
    const changed = await outsider.import(lines('id,title', `${WEED},Mine`))

    assert.equal(same.status, 200)
    assert.equal(changed.status, 403)
    assert.deepEqual(places(changed), ['2::access'])
    assert.include(await task(WEED), { title: 'Weed' })
  })

  test('a field that the caller may not write is 403, with its column', async ({ assert }) => {
    const answer = await csvOf('people', ANN).import(lines('id,Role', `${ANN},admin`))
    assert.equal(answer.status, 403)
    assert.deepEqual(places(answer), ['2:Role:access'])
  })

  test('a hidden field is as unknown as any other', async ({ assert }) => {
    const answer = await csvOf('people', ANN).import(lines('id,salary,pin,ledger,__proto__'))

    assert.deepEqual(
      places(answer),
      ['salary', 'pin', 'ledger', '__proto__'].map((name) => `1:${name}:unknown`)
    )
    assert.notInclude(answer.body.errors[1].message, 'salary')
  })

  test('the empty cells of hidden values clear nothing', async ({ assert }) => {
    const people = csvOf('people', ANN)
    const { text } = await people.export()
    const { status } = await people.import(text.replace(',Ann,', ',Anna,'))

    const all = await apiAs(ADMIN).get('people')
    assert.equal(status, 200)
    assert.deepEqual(pluck(all, 'name'), ['Root', 'Anna', 'Bob'])
    assert.include(pluck(all, 'email'), 'bob@mailbox.test')
  })

  test('a right guess at a hidden value is refused like a wrong one', async ({ assert }) => {
    const guess = (email: string) =>
      csvOf('people', ANN).import(lines('id,email', `${BOB},${email}`))
    const [right, wrong] = [await guess('bob@mailbox.test'), await guess('rob@mailbox.test')]

    assert.equal(right.status, 403)
    assert.deepEqual(right.body, wrong.body)
  })

  test('read-only columns are passed over, and hooks run', async ({ assert }) => {
    await tasks.import(lines('id,authorId,createdAt', `${WEED},${BOB},whenever`))
    await csvOf('people').import(lines('name,email,password', 'Cy,cy@mailbox.test,long enough'))

    assert.include(await task(WEED), { authorId: ANN })
    const stored = await db.from('res_people').where('name', 'Cy').firstOrFail()
    assert.equal(stored.password, 'scrambled:11')
  })

  test('a caller who may read records but not list them can clear a field', async ({ assert }) => {
    const unlisted = csvOf('unlisted', ANN, '/api/fixtures/csv')
    const absent = await unlisted.import(lines('id,points', '1,'))
    await unlisted.import(lines('id,points', `${WEED},`))

    assert.deepEqual(places(absent), ['2:id:exists'])
    assert.include(await task(WEED), { points: null })
  })

  test('an action without a route cannot be had by import', async ({ assert }) => {
    const fixed = csvOf('tasks', ANN, '/api/fixtures/csv')
    const answer = await fixed.import(lines('id,teamId,title', `,${GARDEN},New`))
    const update = await fixed.import(lines('id,title', `${WEED},Renamed`))

    assert.equal(answer.status, 405)
    assert.equal(update.status, 200)
  })
})
