import { once } from 'node:events'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import ace from '@adonisjs/core/services/ace'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { storeFile } from 'adonis-anemone/resources'
import {
  claimsAs,
  filesIn,
  FIRE,
  FLOOD,
  FOLDER,
  PNG,
  useClaims,
} from '#tests/fixtures/files/claims'
import { Claim, Photo } from '#tests/fixtures/files/models'
import { faults } from '#tests/fixtures/resources/api'
import { ADMIN, ANN, BOB } from '#tests/fixtures/resources/world'
import { baseUrl } from '#tests/support/environment'
import { eventually } from '#tests/support/eventually'

const [ann, bob, admin, guest] = [ANN, BOB, ADMIN, undefined].map(claimsAs)
const flood = `claims/${FLOOD}`
const scan = `${flood}/_files/scan`

const contents = () =>
  filesIn()
    .map((path) => readFileSync(path, 'utf8'))
    .sort()

/** Starts an upload whose body the test sends, or never sends. */
function startUpload(headers = {}) {
  const options = { method: 'PUT', headers: { 'x-person': ANN, ...headers } }
  const upload = request(`${baseUrl}/api/fixtures/files/${scan}`, options).on('error', () => {})
  upload.flushHeaders()
  return upload
}

test.group('Files | in the API', (group) => {
  useClaims(group)

  test('a file is set, read, replaced and cleared', async ({ assert }) => {
    const { body, headers } = await ann.attach(scan, 'a.txt', 'first')
    assert.deepEqual(Object.keys(body.scan), ['name', 'size', 'type', 'url'])
    assert.containSubset(body.scan, { name: 'a.txt', size: 5, type: 'text/plain' })
    assert.containSubset(await ann.get('claims'), { body: { records: [{ scan: body.scan }] } })
    assert.equal(await fetch(baseUrl + body.scan.url).then((one) => one.text()), 'first')

    const version = { 'if-match': headers.get('etag') }
    assert.containSubset(await ann.attach(scan, 'a.txt', 'other', version), { status: 200 })
    assert.containSubset(await ann.attach(scan, 'a.txt', 'stale', version), { status: 412 })
    assert.deepEqual(contents(), ['other'])

    assert.containSubset(await ann.delete(scan), { status: 200, body: { scan: null } })
    assert.containSubset(await ann.get(scan), { status: 404 })
    assert.isEmpty(filesIn())
  })

  test('a download takes Range and ETag', async ({ assert }) => {
    await ann.attach(scan, 'digits', '0123456789')
    const get = (headers: object) => ann.get(scan, {}, { headers: headers as never })
    const whole = await get({})
    const tag = whole.headers.get('etag')

    const part = await get({ 'range': 'bytes=2-4', 'if-range': tag })
    assert.containSubset(part, { status: 206, text: '234' })
    assert.equal(part.headers.get('content-range'), 'bytes 2-4/10')
    assert.containSubset(await get({ range: 'bytes=-2' }), { status: 206, text: '89' })
    assert.containSubset(await get({ range: 'bytes=10-' }), { status: 416 })
    assert.containSubset(await get({ 'range': 'bytes=2-4', 'if-range': '"old"' }), { status: 200 })
    assert.containSubset(await get({ 'if-none-match': tag }), { status: 304, text: '' })
    const head = await ann.call('HEAD', scan)
    assert.equal(head.headers.get('content-length'), '10')
  })

  test('{name} is {type}, whatever it is called')
    .with([
      { name: 'page.png', content: '<!DOCTYPE html><script>alert(1)</script>', type: 'text/html' },
      {
        name: 'logo.png',
        content: '<?xml version="1.0"?><!-- --><svg></svg>',
        type: 'image/svg+xml',
      },
      { name: 'cars.csv', content: '\uFEFFmake,year\r\nBMW,2019', type: 'text/csv' },
      { name: 'makes.txt', content: 'BMW and others', type: 'text/plain' },
      { name: 'paper.txt', content: '%PDF-1.4\n', type: 'application/pdf' },
      { name: 'noise.pdf', content: Buffer.from([0, 9, 2, 3]), type: 'application/octet-stream' },
      { name: 'empty', content: '', type: 'text/plain' },
      { name: 'pixel.html', content: PNG, type: 'image/png' },
    ])
    .run(async ({ assert }, { name, content, type }) => {
      assert.containSubset(await ann.attach(scan, name, content), { body: { scan: { type } } })
      const { headers } = await ann.get(scan)
      assert.equal(headers.get('content-type'), type)
      assert.equal(headers.get('x-content-type-options'), 'nosniff')
      assert.match(
        headers.get('content-disposition')!,
        type === 'image/png' ? /^inline/ : /^attachment/
      )
    })

  test('any name comes back as it was sent, and is no part of a path', async ({ assert }) => {
    for (const name of ['../../up.txt', 'C:\\a "b";\r\nX: y', " Ünï 東京 100%'s.txt ", '=1+1']) {
      assert.containSubset(await ann.attach(scan, name, 'x'), { body: { scan: { name } } })
      const { headers } = await ann.get(scan)
      assert.equal(
        decodeURIComponent(headers.get('content-disposition')!.split("UTF-8''")[1]),
        name
      )
      assert.match(filesIn().join(), /^[^,]*\/anemone\/fil_claims\/scan\/\d+-[\da-f]+$/)
    }
    for (const name of ['', 'a\0b', 'x'.repeat(256)])
      assert.deepEqual(faults(await ann.attach(scan, name, 'x')), ['scan:name'])
  })

  test('too large a file gets 413 before it has all been sent', async ({ assert }) => {
    const [announced, chunked] = [startUpload({ 'content-length': 100_001 }), startUpload()]
    chunked.write(Buffer.alloc(100_001))
    const answers = await Promise.all([announced, chunked].map((one) => once(one, 'response')))
    for (const [response] of answers) {
      assert.equal(response.statusCode, 413)
      assert.include(await text(response), 'scan must be at most 100,000 bytes')
    }
    for (const upload of [announced, chunked]) upload.destroy()
    assert.isEmpty(filesIn())
    assert.containSubset(await ann.attach(scan, 'fits', Buffer.alloc(100_000)), { status: 200 })
  })

  test('an upload that is broken off changes nothing, and leaves nothing', async ({ assert }) => {
    await ann.attach(scan, 'a', 'old')
    for (const headers of [{ 'content-length': 1000 }, {}]) {
      const upload = startUpload(headers)
      upload.write('half')
      await eventually(() => assert.deepEqual(contents(), ['half', 'old']))
      upload.destroy()
      await eventually(() => assert.deepEqual(contents(), ['old']))
      assert.containSubset(await ann.get(scan), { text: 'old' })
    }
  })

  test('obeys the scope and the rules of the record and of the field', async ({ assert }) => {
    const verdict = `${flood}/_files/verdict`
    assert.containSubset(await admin.attach(verdict, 'a', 'guilty'), { status: 200 })
    assert.containSubset(await admin.get(verdict), { text: 'guilty' })
    assert.containSubset(await ann.get(verdict), { status: 403 })
    assert.containSubset(await ann.attach(verdict, 'a', 'x'), { status: 403 })
    assert.containSubset(await ann.delete(verdict), { status: 403 })
    assert.containSubset(await ann.upload('claims/_files/verdict', 'a', 'x'), { status: 403 })
    assert.containSubset(await guest.attach(scan, 'a', 'x'), { status: 401 })
    assert.containSubset(await guest.upload('claims/_files/scan', 'a', 'x'), { status: 401 })
    assert.containSubset(await ann.attach(`${flood}/_files/title`, 'a', 'x'), { status: 404 })

    await ann.attach(scan, 'a', 'mine')
    await admin.patch(flood, { title: 'Sealed' })
    assert.containSubset(await ann.get(scan), { status: 404 })
    assert.containSubset(await ann.attach(scan, 'a', 'x'), { status: 404 })
    assert.deepEqual(contents(), ['guilty', 'mine'])
  })

  test("a caller cannot choose a key, nor take another's file or upload", async ({ assert }) => {
    const { body: record } = await ann.attach(scan, 'a', 'mine')
    const { scan: stored } = await Claim.findOrFail(FLOOD)
    const { body: forBob } = await bob.upload('claims/_files/scan', 'b', 'his')
    const { body: forPhoto } = await ann.upload('photos/_files/image', 'p', PNG)

    for (const value of [
      record.scan,
      { ...stored },
      JSON.stringify(stored),
      forBob,
      forPhoto,
      { upload: 'x' },
      7,
    ])
      assert.deepEqual(faults(await ann.patch(`claims/${FIRE}`, { scan: value })), ['scan:upload'])
    assert.containSubset(await ann.get('claims', { filter: 'scan:*anemone*' }), { status: 400 })
  })

  test('a record that is sent back whole, or without its file, keeps it', async ({ assert }) => {
    const { body } = await ann.attach(scan, '=a', 'mine')
    const csv = await ann.get('claims/_export')
    assert.include(csv.text, "Flood,'=a")

    assert.containSubset(await ann.put(flood, body), { body })
    assert.containSubset(await ann.put(flood, { title: 'Flood' }), { body })
    const imported = await ann.post('claims/_import', csv.text, {
      headers: { 'content-type': 'text/csv' },
    })
    assert.containSubset(imported, { status: 200 })
    assert.deepEqual(contents(), ['mine'])
  })

  test('a required file is given on create, and its upload outlasts a refusal', async ({
    assert,
  }) => {
    assert.deepEqual(faults(await ann.post('photos', { claimId: FLOOD })), ['image:required'])
    assert.deepEqual(faults(await ann.upload('photos/_files/image', 'a.png', 'text')), [
      'image:types',
    ])

    const { body: image } = await ann.upload('claims/_files/photos.image', 'a.png', PNG)
    const create = (title: string) => ann.post('claims', { title, photos: [{ image }] })
    assert.deepEqual(faults(await create('Invalid')), ['title:validate'])
    const { body } = await create('Hail')
    assert.containSubset(body.photos, [{ image: { name: 'a.png', type: 'image/png' } }])
    assert.lengthOf(filesIn(), 1)

    assert.deepEqual(faults(await create('Again')), ['photos.0.image:upload'])
    assert.containSubset(await ann.delete(`photos/${body.photos[0].id}/_files/image`), {
      status: 422,
    })
    await ann.patch(`claims/${body.id}`, { photos: [] })
    assert.isEmpty(filesIn())
  })

  test('a write that is refused keeps the old file and leaves no new one', async ({ assert }) => {
    await ann.attach(scan, 'a', 'old')
    assert.containSubset(await ann.attach(scan, 'refused', 'new'), { status: 422 })
    await db.from('fil_claims').update({ title: 'Invalid' })
    assert.containSubset(await ann.attach(scan, 'b', 'new'), { status: 422 })
    assert.deepEqual(contents(), ['old'])
  })

  test('the bin keeps files, history names them, and a purge removes them', async ({ assert }) => {
    await ann.attach(scan, 'a', 'one')
    await ann.attach(scan, 'a', 'two')
    const { body: image } = await ann.upload('photos/_files/image', 'a.png', PNG)
    await ann.post('photos', { claimId: FLOOD, image })
    const { body } = await ann.get(`${flood}/_history`)
    const file = { name: 'a', size: 3, type: 'text/plain' }
    assert.deepEqual(body.records[0].changes, { scan: { from: file, to: file } })

    await ann.delete(flood)
    assert.containSubset(await ann.get(scan), { status: 404 })
    assert.containSubset(await ann.get(scan, { deleted: 'only' }), { text: 'two' })
    assert.lengthOf(filesIn(), 2)
    await ann.delete(`${flood}?purge=true`)
    assert.isEmpty(filesIn())
  })

  test('OpenAPI has the routes that a caller may use', async ({ assert }) => {
    const { body } = await ann.get('openapi.json')
    assert.sameMembers(Object.keys(body.paths['/claims/{id}/_files/scan']), [
      'get',
      'put',
      'delete',
    ])
    assert.sameMembers(Object.keys(body.paths['/photos/{id}/_files/image']), ['get', 'put'])
    assert.property(body.paths, '/claims/_files/scan')
    assert.notProperty(body.paths, '/claims/{id}/_files/verdict')
  })
})

test.group('Files | in plain Lucid', (group) => {
  useClaims(group)

  const fileOf = (content: string) => storeFile(Claim, 'scan', { name: 'a', content })

  async function withScan(content: string) {
    const claim = await Claim.findOrFail(FLOOD)
    return claim.merge({ scan: await fileOf(content) }).save()
  }

  test('the old file goes with the outermost commit, and the new one with a rollback', async ({
    assert,
  }) => {
    await withScan('old')
    for (const [end, left] of [
      ['rollback', 'old'],
      ['commit', 'new'],
    ] as const) {
      const [claim, file] = [await Claim.findOrFail(FLOOD), await fileOf('new')]
      const trx = await db.transaction()
      await trx.transaction((inner) => claim.useTransaction(inner).merge({ scan: file }).save())
      assert.deepEqual(contents(), ['new', 'old'])
      await trx[end]()
      assert.deepEqual(contents(), [left])
    }
  })

  test('saves at the same moment leave the one file that the row has', async ({ assert }) => {
    await Promise.all(['a', 'b', 'c', 'd'].map(withScan))
    const { scan: file } = await Claim.findOrFail(FLOOD)
    assert.deepEqual(contents(), [await text(await file!.stream())])
  })

  test('two records never share a file', async ({ assert }) => {
    const { scan: file } = await withScan('mine')
    const fire = await Claim.findOrFail(FIRE)
    await assert.rejects(() => fire.merge({ scan: file }).save(), /no record has had/)
    await assert.rejects(
      async () => Claim.query().update({ scan: JSON.stringify(file) }),
      /no record has had/
    )
    assert.deepEqual(contents(), ['mine'])
  })

  test('bulk updates and deletes remove files', async ({ assert }) => {
    await withScan('mine')
    await Photo.create({
      claimId: FLOOD,
      image: await storeFile(Photo, 'image', { name: 'a', content: PNG }),
    })
    await Photo.query().delete()
    await Claim.query().update({ title: 'New' })
    assert.deepEqual(contents(), ['mine'])
    await Claim.query().update({ scan: null })
    assert.isEmpty(filesIn())
  })

  test('a key of several columns is in the URL, and keeps its file until it is deleted', async ({
    assert,
  }) => {
    for (const day of ['2030-01-01', '2030-01-02'])
      await ann.post('receipts', { till: '_a,b', day })
    const path = 'receipts/_a%2Cb,2030-01-02'
    const headers = { 'content-type': 'text/plain' }
    const { body } = await ann.put(`${path}/_files/slip?name=a.txt`, 'Paid', { headers })
    assert.containSubset(await ann.get('receipts'), {
      body: { records: [{ slip: null }, { slip: body.slip }] },
    })

    await ace.exec('files:clean', ['--hours=0'])
    assert.equal(await fetch(baseUrl + body.slip.url).then((response) => response.text()), 'Paid')
    await ann.delete(path)
    await eventually(() => assert.isEmpty(filesIn()))
  })

  test('files:clean removes old files that no row has, and nothing else', async ({ assert }) => {
    const claim = await withScan('in the bin')
    await claim.delete()
    await fileOf('never saved')
    await ann.upload('claims/_files/scan', 'a', 'never used')
    const old = `1600000000000-${'0'.repeat(32)}`
    for (const [folder, name, content] of [
      ['_arriving', old, 'cut short'],
      ['fil_claims/scan', 'notes.txt', 'not ours'],
      ['unknown/scan', old, 'of another model'],
    ]) {
      mkdirSync(join(FOLDER, 'anemone', folder), { recursive: true })
      writeFileSync(join(FOLDER, 'anemone', folder, name), content)
    }

    await ace.exec('files:clean', ['--hours=0', '--dry-run'])
    assert.lengthOf(filesIn(), 6)
    await ace.exec('files:clean', [])
    assert.lengthOf(filesIn(), 5)
    await ace.exec('files:clean', ['--hours=0'])
    assert.deepEqual(contents(), ['in the bin', 'not ours', 'of another model'])
  })
})
