import { test } from '@japa/runner'
import { resource } from 'adonis-anemone/resources'
import { DateTime } from 'luxon'
import { apiAs, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf } from '#tests/fixtures/resources/define'
import { Task } from '#tests/fixtures/resources/models'
import { Sample } from '#tests/fixtures/resources/sample'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { ANN, AUDIT, BOB, useWorld, WEED } from '#tests/fixtures/resources/world'

const api = apiAs(ANN)

test.group('resources | filters', (group) => {
  useTables(group, SAMPLE_TABLES)
  group.each.setup(async () => {
    const records = [
      {
        text: 'Motörhead',
        size: 'small',
        ratio: 0.1,
        big: '9007199254740993',
        moment: '2030-01-01T00:00:00Z',
      },
      {
        text: 'Motorhead',
        size: 'large',
        ratio: -2,
        big: '9007199254740992',
        moment: '2030-01-01T23:59:59.999Z',
      },
      {
        text: 'two words, 100%',
        price: '10.10',
        flag: true,
        day: '2030-01-01',
        moment: '2030-01-02T00:00:00Z',
      },
      { text: 'a_b\\c!', price: '9.99', flag: false, day: '2030-01-02', settings: {} },
      { text: 'ΟΔΟΣ Привет' },
      { text: '' },
      {},
    ]
    await resource(Sample, contextOf()).batch(
      records.map((data, amount) => ({ op: 'create', data: { ...data, amount } }))
    )
  })

  const CASES: Record<string, number[]> = {
    'text:Motorhead': [1],
    'text:motorhead': [],
    'text:"Motorhead "': [],
    'text:""': [5],
    'text:"two words, 100%"': [2],
    'text:*MOTÖR*': [0],
    'text:mot?rhead': [0, 1],
    'text:"Mot*"': [],
    'text:*%': [2],
    'text:*_*': [3],
    'text:*\\\\c!': [3],
    'text:two\\ words,*': [2],
    'οδοσ ПРИВЕТ': [4],
    'οδος': [4],
    'MOTÖRHEAD': [0],
    '"WORDS, 1"': [2],
    '%': [2],
    'head -Motörhead': [1],
    'SMALL': [0],
    'size:(small OR large)': [0, 1],
    'size:huge': [],
    'NOT size:small AND amount:<3': [1, 2],
    'amount:0 OR amount:1 AND size:large': [0, 1],
    '(amount:0 OR amount:1) AND size:large': [1],
    'amount:[1 TO 3]': [1, 2, 3],
    'amount:{4 TO *}': [5, 6],
    'amount:{1 TO 3]': [2, 3],
    'amount:(>=2 AND <4)': [2, 3],
    'amount:>99999999999': [],
    'ratio:0.1': [0],
    'ratio:-2': [1],
    'big:9007199254740993': [0],
    'big:<9007199254740993': [1],
    'price:10.1': [2],
    'price:<10': [3],
    'flag:false': [3],
    'NOT flag:true': [0, 1, 3, 4, 5, 6],
    '_exists_:day': [2, 3],
    '_exists_:settings': [3],
    'NOT text:*': [6],
    'day:2030-01-01': [2],
    'day:>2030-01-01': [3],
    'moment:2030-01-01': [0, 1],
    'moment:<=2030-01-01': [0, 1],
    'moment:>2030-01-01': [2],
    'moment:[2030-01-01 TO 9999-12-31]': [0, 1, 2],
    'moment:2030-01-02T01:00:00+01:00': [2],
    'moment:{2030-01-01T00:00:00Z TO 2030-01-02}': [1],
    'text:"\' or 1=1 --"': [],
    '  ': [0, 1, 2, 3, 4, 5, 6],
  }

  test('{$self}')
    .with(Object.keys(CASES))
    .run(async ({ assert }, filter) => {
      const answer = await api.get('samples', { filter })
      assert.equal(answer.status, 200, answer.text)
      assert.deepEqual(pluck(answer, 'amount'), CASES[filter])
    })

  const FAULTS: Record<string, [number, string]> = {
    'text:': [5, 'expected a value, but found the end'],
    'text:a AND': [10, 'expected a field, a word or "(", but found the end'],
    'OR text:a': [0, 'expected a field, a word or "(", but found "OR"'],
    '(text:a': [7, 'expected ")", but found the end'],
    'text:a)': [6, 'expected AND, OR or the end, but found ")"'],
    'text:"open': [5, 'expected a closing quote for this one'],
    'amount:[1 5]': [10, 'expected TO, but found "5]"'],
    'amount:[1 TO 5': [14, 'expected "]" or "}", but found the end'],
    'amount:abc': [7, 'expected an integer for amount, but found "abc"'],
    'amount:1*': [7, 'expected an integer for amount, but found "1*"'],
    'big:9223372036854775808': [4, 'expected an integer for big, but found "9223372036854775808"'],
    'ratio:1e999': [6, 'expected a number for ratio, but found "1e999"'],
    'day:2030-02-30': [4, 'expected a date such as 2030-01-31 for day, but found "2030-02-30"'],
    'settings:a': [9, 'expected *, since settings can only be tested for a value'],
    'a colour:red': [2, 'expected a field, but "colour" is unknown'],
    'text:a\0': [6, 'expected text, but found a NUL or half a surrogate pair'],
  }

  test('says where bad filter {$i} goes wrong, and what was expected')
    .with(Object.keys(FAULTS))
    .run(async ({ assert }, filter) => {
      const [position, problem] = FAULTS[filter]
      const { body } = await api.get('samples', { filter })
      const detail = `Invalid filter at position ${position}: ${problem}`
      assert.containSubset(body, { status: 400, code: 'E_INVALID_FILTER', position, detail })
    })

  test('takes a filter up to its limits, and names the one that it passes', async ({ assert }) => {
    const nested = (levels: number) => `${'('.repeat(levels)}a${')'.repeat(levels)}`
    for (const filter of ['o '.repeat(2000), `text:${'*o'.repeat(1997)}`, nested(20)]) {
      assert.containSubset(await api.get('samples', { filter }), { status: 200 })
    }

    assert.containSubset(await api.get('samples', { filter: 'a'.repeat(4001) }), {
      body: { limit: 'filterLength' },
    })
    for (const filter of [nested(21), `${'NOT '.repeat(999)}a`]) {
      assert.containSubset(await api.get('samples', { filter }), {
        body: { status: 400, limit: 'filterDepth' },
      })
    }
  })

  test('refuses a repeated or bracketed parameter, which has no one meaning', async ({
    assert,
  }) => {
    for (const query of [
      'filter=a&filter=b',
      'sort=id&sort=text',
      'filter[text]=a',
      'fields[]=id',
    ]) {
      assert.containSubset(await api.get(`samples?${query}`), {
        body: { status: 400, code: 'E_INVALID_QUERY' },
      })
    }
  })

  test('where takes values as they are', async ({ assert }) => {
    const amounts = async (where) => {
      const { records } = await resource(Sample, contextOf()).list({ where })
      return records.map(({ amount }) => amount)
    }
    assert.deepEqual(await amounts({ text: 'a_b\\c!' }), [3])
    assert.deepEqual(await amounts({ text: '*' }), [])
    assert.deepEqual(await amounts({ amount: [] }), [])
    assert.deepEqual(await amounts({ text: [null, ''], flag: null }), [5, 6])
    assert.deepEqual(await amounts({ big: 9007199254740993n, moment: DateTime.utc(2030) }), [0])
    assert.deepEqual(await amounts({ day: DateTime.local(2030, 1, 2) }), [3])
    assert.containSubset(await failureOf(amounts({ text: undefined })), { status: 400 })
  })
})

test.group('resources | filters and sorts through relations', (group) => {
  useWorld(group)

  const CASES: Record<string, string[]> = {
    'team.name:Vault': ['Audit'],
    'NOT assignee.name:Ann': ['Water'],
    '_exists_:tags': ['Weed'],
    'NOT _exists_:assignee': ['Water'],
    'team.members.name:a* AND team.isPublic:true': ['Weed', 'Water'],
    'team.tasks.title:(Weed AND Water)': ['Weed', 'Water'],
    'team.tasks.points:{3 TO 8}': [],
  }

  test('{$self}')
    .with(Object.keys(CASES))
    .run(async ({ assert }, filter) => {
      assert.deepEqual(pluck(await api.get('tasks', { filter }), 'title'), CASES[filter])
    })

  test('sorts by a related field, with nulls last', async ({ assert }) => {
    assert.deepEqual(pluck(await api.get('tasks', { sort: '-team.name,title' }), 'title'), [
      'Audit',
      'Water',
      'Weed',
    ])
    assert.deepEqual(pluck(await api.get('tasks', { sort: '-assignee.name' }), 'title'), [
      'Audit',
      'Weed',
      'Water',
    ])
    assert.containSubset(await api.get('tasks', { sort: 'tags.slug' }), { status: 400 })
  })

  test('find tells whether one row is visible under a filter', async ({ assert }) => {
    const tasks = resource(Task, contextOf(BOB))
    assert.deepEqual(await tasks.find(WEED, { filter: 'status:open', fields: 'title' }), {
      title: 'Weed',
    })
    assert.isNull(await tasks.find(WEED, { filter: 'status:done' }))
    assert.isNull(await tasks.find(AUDIT))
    assert.containSubset(await failureOf(tasks.check({ filter: 'colour:red' })), { status: 400 })
  })
})
