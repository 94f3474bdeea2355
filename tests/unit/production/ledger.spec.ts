import { test } from '@japa/runner'
import { Ledger } from '../../../soak/traffic/ledger.js'

const NOTHING = { lost: [], doubled: [], halfApplied: [], lostUpdates: [], unaccounted: [] }

function audit(titles: string, body = 'yes') {
  const ledger = new Ledger()
  ledger.noteWrite('acknowledged', ['shared'])
  ledger.noteWrite('acknowledged', ['old'])
  ledger.noteWrite('acknowledged', ['new'], ['old'])
  ledger.noteWrite('unknown', ['a', 'b'])
  ledger.noteWrite('refused', ['no'])
  ledger.noteAppend('acknowledged', 'yes')
  ledger.noteAppend('unknown', 'maybe')
  ledger.noteAppend('refused', 'never')

  const rows = titles.split(' ').map((title) => ({ title, body: null as string | null }))
  rows.push({ title: 'shared', body })
  return ledger.audit(rows.map((row, id) => ({ ...row, id, project_id: 1 })))
}

test.group("the soak's ledger", () => {
  test('a write whose outcome is unknown may be stored or not', ({ assert }) => {
    assert.deepEqual(audit('new'), NOTHING)
    assert.deepEqual(audit('new a b', 'yes maybe'), NOTHING)
  })

  test('finds {damage}')
    .with([
      { damage: 'a lost write', titles: 'a b', found: { lost: ['new'] } },
      { damage: 'a removal that was undone', titles: 'new old', found: { lost: ['old'] } },
      { damage: 'a doubled row', titles: 'new new', found: { doubled: ['new'] } },
      { damage: 'a doubled edit', titles: 'new', body: 'yes yes', found: { doubled: ['yes'] } },
      { damage: 'half a batch', titles: 'new a', found: { halfApplied: ['a,b'] } },
      { damage: 'a lost update', titles: 'new', body: 'maybe', found: { lostUpdates: ['yes'] } },
      { damage: 'a refused row', titles: 'new no', found: { unaccounted: ['no'] } },
      {
        damage: 'a refused edit',
        titles: 'new',
        body: 'yes never',
        found: { unaccounted: ['never'] },
      },
      { damage: 'a row that nobody sent', titles: 'new ghost', found: { unaccounted: ['ghost'] } },
    ])
    .run(({ assert }, { titles, body, found }) => {
      assert.deepEqual(audit(titles, body), { ...NOTHING, ...found })
    })
})
