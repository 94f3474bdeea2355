import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from '@japa/runner'
import { auditFiles, contentOf } from '../../../soak/audits/files.js'
import { auditHistory } from '../../../soak/audits/history.js'
import type { HistoryRow, TicketRow } from '../../../soak/servers/database.js'
import { Ledger } from '../../../soak/traffic/ledger.js'

const NOTHING = {
  lost: [],
  doubled: [],
  halfApplied: [],
  lostUpdates: [],
  unaccounted: [],
  wrongStates: [],
}

const STATE = { title: 'one', status: 'open', isDeleted: false, steps: [], comments: [] }

function ticket(values: Partial<TicketRow> = {}): TicketRow {
  return { id: 1, projectId: 1, body: null, attachment: null, ...STATE, ...values }
}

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
  return ledger.audit(rows.map((row, id) => ticket({ ...row, id })))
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

  test('a write whose outcome is unknown may not be stored in part', ({ assert }) => {
    const ledger = new Ledger()
    const change = { status: 'done', comments: ['bye'] }
    ledger.noteChange('acknowledged', 1, { ...STATE, file: null })
    ledger.noteChange('unknown', 1, change)

    assert.deepEqual(ledger.audit([ticket()]), NOTHING)
    assert.deepEqual(ledger.audit([ticket(change)]), NOTHING)
    assert.lengthOf(ledger.audit([ticket({ comments: ['bye'] })]).wrongStates, 1)
    assert.deepEqual(ledger.audit([]).wrongStates, ['Ticket 1: no row'])
  })

  test('after-commit work may run once, and only for a write that was kept', ({ assert }) => {
    const ledger = new Ledger()
    ledger.noteNames('acknowledged', ['twice', 'skipped'])
    ledger.noteNames('acknowledged', ['replayed'], { wasRetried: true })
    ledger.noteNames('unknown', ['stored', 'absent'])
    ledger.noteNames('refused', ['refused'])

    const ran = ['twice', 'twice', 'stored', 'absent', 'refused', 'unsent']
    assert.deepEqual(ledger.auditWork(ran, [ticket({ steps: ['stored'] })]), {
      undone: ['absent', 'refused', 'unsent', 'twice'],
      skipped: ['skipped'],
    })
  })
})

test.group("the soak's audits", () => {
  const entry = (op: string, changes = {}): HistoryRow => ({ ticketId: 1, op, changes })
  const retitle = (from: string, to: string) => entry('update', { title: { from, to } })
  const create = entry('create', {
    projectId: { from: null, to: 1 },
    title: { from: null, to: 'one' },
    status: { from: null, to: 'open' },
  })

  test('history that leads to the row agrees with it', ({ assert }) => {
    const entries = [create, retitle('one', 'two'), entry('delete'), entry('restore')]
    assert.isEmpty(auditHistory([ticket({ title: 'two' })], entries))
    assert.isEmpty(auditHistory([], [entry('create'), entry('delete'), entry('purge')]))
  })

  test('finds history where {problem}')
    .with([
      { problem: 'its entries are []', rows: [ticket()], entries: [] },
      { problem: 'its entries are [create,create]', rows: [ticket()], entries: [create, create] },
      { problem: 'it has entries and no row', rows: [], entries: [create] },
      {
        problem: 'it is in the bin after []',
        rows: [ticket({ isDeleted: true })],
        entries: [create],
      },
      {
        problem: 'title skips from one to two',
        rows: [ticket()],
        entries: [create, retitle('two', 'one')],
      },
      {
        problem: 'title ends as two, unlike the row',
        rows: [ticket()],
        entries: [create, retitle('one', 'two')],
      },
    ])
    .run(({ assert }, { problem, rows, entries }) => {
      assert.deepEqual(auditHistory(rows, entries), [`Ticket 1: ${problem}`])
    })

  test('finds a file that is missing or cut short', ({ assert, cleanup }) => {
    const folder = mkdtempSync(join(tmpdir(), 'anemone-audit-'))
    cleanup(() => rmSync(folder, { recursive: true }))
    writeFileSync(join(folder, 'whole'), contentOf('whole'))
    writeFileSync(join(folder, 'short'), contentOf('short').slice(0, -1))

    const rows = ['whole', 'short', 'gone'].map((name) =>
      ticket({ attachment: { name, key: name } })
    )
    assert.deepEqual(auditFiles(rows, folder), [
      'Ticket 1: short is damaged',
      'Ticket 1: gone is missing',
    ])
  })
})
