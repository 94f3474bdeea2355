import { test } from '@japa/runner'
import { describeModel, resource } from 'adonis-anemone/resources'
import { s } from 'adonis-anemone/views'
import Joi from 'joi'
import { IANAZone } from 'luxon'
import { bounded, fuzz, succeeds } from '#tests/fixtures/bad_input/fuzz'
import { csvOf } from '#tests/fixtures/csv/client'
import { Holiday, Line, Order, Scan } from '#tests/fixtures/keys/models'
import { KIM, ODD_URL, PAGES, useShops } from '#tests/fixtures/keys/shops'
import { visit } from '#tests/fixtures/pages/visitor'
import { contextOf } from '#tests/fixtures/resources/callers'
import { Sample } from '#tests/fixtures/resources/sample'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { useSetting } from '#tests/support/settings'
import { CsvColumn } from '../../../src/api/csv/columns.js'
import { readRows } from '../../../src/api/csv/file/rows.js'
import { inLocaleOf } from '../../../src/i18n/index.js'
import { TimeZone } from '../../../src/resources/internal.js'
import { fieldKey, fieldLabel } from '../../../src/views/forms/field_names.js'
import { readTyped, writeLocally } from '../../../src/views/forms/notation.js'

const NUMBERS = `0 1 9 00 123 999999999999 . , - + e E+ ( ) − ’ ٣ ٫ ٬ ５ NaN Infinity 1e999`
const TIMES = `2026 0000 9999 02 12 31 24 60 - / . : T Z +01:00 -23:59 .123456789 2026-10-25 02:30 BC`
const LANGUAGES = ['en', 'de', 'fr', 'ar-EG', 'hi', 'de-CH']
const ZONES = ['Europe/Berlin', 'Australia/Lord_Howe', 'Pacific/Apia', 'Asia/Kolkata', 'UTC']

const records = (Model: any) => resource(Model, contextOf())
const each = <A, B>(some: A[], others: B[]) =>
  some.flatMap((a) => others.map((b) => [a, b] as const))

/** Runs work for a viewer with the language and zone that it is given. */
function useViewers() {
  useSetting('anemone.locale', (ctx) => ctx.tag)
  useSetting('anemone.timeZone', (ctx) => ctx.zone)
  return <Result>(tag: string, zone: string, work: () => Result) =>
    inLocaleOf({ tag, zone } as any, work)
}

// "Fuzzing" in docs/architecture.md tells how to run these for longer.
test.group('Bad input | parsers', (group) => {
  useShops(group)
  useTables(group, SAMPLE_TABLES)

  test('filters', async (context) => {
    await Sample.create({ text: 'a'.repeat(300), settings: { a: { b: 1 } }, items: ['a'] })

    await fuzz(context, {
      pieces: `text: size: ratio: amount: big: price: flag: day: moment: bytes: settings. items: _exists_:
        lines: lines. order. gifts. quantity: AND OR NOT TO && || : ( ) [ ] { } * ? *a > <= a null ${NUMBERS} ${TIMES}`,
      examples: [
        'text:a* AND NOT (amount:[1 TO *} OR -flag:true) "a b"',
        'lines:(code:(A OR B) AND quantity:>5) gifts.name:*',
        'settings.a.b:>=1 items:a price:1.50 big:<9007199254740993 ratio:1e-7',
        'lines.order.lines.product.name:"a" _exists_:firstLine',
        'day:2026-10-25 moment:{2026-10-25 TO 2026-10-25T02:30:00+01:00]',
      ],
      settings: [Sample, Order],
      runs: 80,
      accepts: (filter, Model) =>
        succeeds(
          () => records(Model).list({ filter, timeZone: ZONES[0] }),
          'E_INVALID_FILTER',
          'E_INVALID_QUERY',
          'E_LIMIT_EXCEEDED'
        ),
    })
  })

  test('keys, of one column and of several', (context) =>
    fuzz(context, {
      pieces: `, %2C %25 %00 %E0%A4 %ED%A0%80 north a ${KIM} 2147483648 ${NUMBERS} ${TIMES}`,
      examples: [`${ODD_URL},1`, 'north,1,1', `${KIM},2030-01-02T08:00:00.000Z`, '2026-12-25', '1'],
      settings: [Order, Line, Scan, Holiday, Sample],
      runs: 60,
      accepts: (key, Model) => succeeds(() => records(Model).read(key), 'E_RECORD_NOT_FOUND'),
    }))

  test('cursors', async (context) => {
    const page = (cursor: string, sort: string) => records(Line).list({ cursor, sort, perPage: 1 })
    const sorts = ['code', '-quantity']
    const cursors: Record<string, string> = {}
    const next: Record<string, unknown> = {}
    for (const sort of sorts) {
      const first = await page('', sort)
      cursors[sort] = first.nextCursor!
      const second = await page(cursors[sort], sort)
      next[sort] = second.records
    }

    await fuzz(context, {
      pieces: '. = - _ A e30 bnVsbA gcm cbc',
      examples: Object.values(cursors),
      settings: sorts,
      runs: 60,
      accepts: (cursor, sort) =>
        succeeds(async () => {
          // Base64 ignores some characters, so a few damaged cursors are still the same one.
          const { records: found } = await page(cursor, sort)
          if (cursor) context.assert.deepEqual(found, next[sort])
        }, 'E_INVALID_QUERY'),
    })
  })

  test('CSV values', (context) => {
    const asViewer = useViewers()
    const { fields } = describeModel(Sample)

    return fuzz(context, {
      pieces: `${NUMBERS} ${TIMES} $ € USD kr Dec März mon. of st pm uhr yes N/A = { } [ ] "a": AA== small`,
      examples: [
        ...['7', "'=1", 'Small', '-1,234.5e3', '(1.234 €)', '9.0072E+15', '12,34,567.80 %', 'yes'],
        ...['Mon, 3rd of Feb 26', '25.10.2026 um 2:30 Uhr', 'AP8=', '{"a":[1]}', '[1,"a"]'],
        ...['2026-03-29T02:30:00.5', '12/31/9999 11:59 p.m.', '0001-01-01', '30 Dec 2011'],
      ],
      settings: each([0, 1, 2, 3, 4], [...fields.keys()]),
      runs: 300,
      accepts: (cell, [viewer, name]) =>
        asViewer(LANGUAGES[viewer], ZONES[viewer], () => {
          const field = fields.get(name)! as any
          const zone = TimeZone.named(ZONES[viewer])
          const options = viewer % 2 ? { firstYear: 1950, percent: 'fraction' as const } : {}
          const target = { name, title: name, field }
          const column = new CsvColumn(0, name, target, { zone, delimiter: 'comma', options })
          column.observe({ line: 2, cells: [cell] })
          if (column.isEmpty(cell)) return true

          const parsed = column.readOver(
            { line: 2, cells: [cell] },
            field.isNumeric ? '4479112345678' : null
          )
          const problem = column.ambiguity ?? (parsed && 'problem' in parsed && parsed.problem)
          if (problem) context.assert.isNotEmpty(problem.message)
          else if (parsed) context.assert.isDefined((parsed as { value: unknown }).value)
          return !problem
        }),
    })
  })

  test('CSV headers and rows', (context) =>
    fuzz(context, {
      pieces: `id text size ratio amount big price flag day moment bytes settings items Text_ #2 a.b
        , ; "" sep= = { } [ ] Dec yes null ${NUMBERS}`,
      examples: [
        'text,amount\n"a\n""b""",1\n',
        'sep=;\nPrice;Day\n1.234,5;31.12.2026\n',
        'Report\n\nid\tflag\tsettings\n\tyes\t{"a":1}\n',
        'big, moment\n1, 2026-10-25 02:30\n',
      ],
      settings: ['dryRun=true', 'dryRun=true&ignore=*', 'preview=changes&map=%231:text'],
      runs: 20,
      // Each row that is accepted costs a write.
      maxLength: 4_000,
      async accepts(file, query) {
        const { status, text, body } = await csvOf('samples').import(file, query)
        context.assert.oneOf(status, [200, 400, 409, 422], text)
        if (status !== 200) context.assert.isNotEmpty(body.detail)
        return status === 200
      },
    }))

  test('a CSV row is read in one pass, however many of its cells have quotes and line breaks', async ({
    assert,
  }) => {
    const cells = Array.from({ length: 1_000 }, (_, n) => `"""\n${n}${'""'.repeat(240)}"`)
    const { result } = await bounded(() =>
      Array.fromAsync(readRows([cells.join()], { delimiter: 'comma' }))
    )

    assert.lengthOf(result[0].cells, cells.length)
  })

  test('a body with many notations and many texts is read in one pass', async ({ assert }) => {
    const ctx = contextOf()
    const texts = Array.from({ length: 60_000 }, () => '')
    ctx.request.setInitialBody({ _notation: { a: texts }, b: texts })
    const { result } = await bounded(() => ctx.form.input())

    assert.deepEqual(Object.keys(result), ['b'])
  })

  test('no zone that a visitor invents reaches Luxon, which would keep it for ever', ({
    assert,
    cleanup,
  }) => {
    const { create } = IANAZone
    const names = new Set<string>()
    IANAZone.create = (name) => (names.add(name), create(name))
    cleanup(() => void (IANAZone.create = create))

    for (const zone of ['Asia/Kolkata', 'asia/KOLKATA', 'aSIA/kolkata']) {
      const sent = new URLSearchParams({ '_notation.a': `zone ${zone}` })
      assert.equal(readTyped(sent, 'a', '2030-01-31T05:30'), '2030-01-31T00:00:00.000Z')
      readTyped(sent, 'a', '2030-01-31T05:30[Made/Up]')
    }
    assert.isAtMost(names.size, 1)
  })

  test('names of form fields, in a form of the app', (context) => {
    const schema = Joi.object({
      tags: Joi.array().items(Joi.number()),
      author: Joi.object().pattern(Joi.string(), Joi.number()),
    })

    return fuzz(context, {
      pieces:
        '[ ] [] . 0 99999999999 tags author length constructor _notation _repeat _form aB A _',
      examples: ['tags[]', 'author[dueOn]', 'author.0.name', '_notation.tags', '[children]'],
      settings: ['1', 'zone UTC', 'x'],
      runs: 100,
      accepts(name, value) {
        const ctx = contextOf()
        ctx.request.setInitialBody({ [name]: value, author: { [name]: value } })
        context.assert.isString(fieldLabel(fieldKey(name)))
        context.assert.isAbove(ctx.form.sent().size, 0)
        return succeeds(() => ctx.form.validate(schema), 'E_VALIDATION_ERROR')
      },
    })
  })

  test('names of form fields, in a generated form with rows', async (context) => {
    const page = await visit(`${PAGES}/orders/north,1/edit`)
    const { html, url } = page
    const [row] = /lines\.k\w+/.exec(html)!

    await fuzz(context, {
      pieces: `[ ] [] . 0 lines gifts pivot ${row} n1 k1 quantity code title _row. _drop. _add _baseline _notation. _repeat.`,
      examples: ['title', `${row}.quantity`, `_row.${row}`, '_row.lines.n1', `_notation.title`],
      settings: ['1', 'zone Asia/Tokyo', '', 'lines'],
      runs: 10,
      async accepts(name, value) {
        const { status } = await Object.assign(page, { html, url }).submit({ [name]: value })
        context.assert.oneOf(status, [200, 400, 409, 413, 422])
        return status === 200
      },
    })
  })

  test('typed numbers', (context) => {
    const asViewer = useViewers()

    return fuzz(context, {
      pieces: `${NUMBERS} .123 ,123`,
      examples: ['1,234.5', '-1.234,5', '1 234 567,89', '١٬٢٣٤٫٥', '12,34,567', '1’234.5'],
      settings: LANGUAGES,
      runs: 200,
      accepts(text, tag) {
        const read = (typed: string) =>
          readTyped(new URLSearchParams({ '_notation.a': `number ${tag}` }), 'a', typed)
        const plain = read(text)
        if (!/^-?\d+(\.\d+)?$/.test(plain)) return false

        const shown = asViewer(tag, 'UTC', () => writeLocally('decimal', plain)!)
        context.assert.equal(read(shown.text), plain)
        return true
      },
    })
  })

  test('typed times', (context) => {
    const asViewer = useViewers()

    return fuzz(context, {
      pieces: `${TIMES} [Europe/Berlin] W01`,
      examples: [
        '2026-10-25T02:30',
        '2026-03-29 02:30:00',
        '2011-12-30T12:00',
        '0001-01-01T00:00',
        '9999-12-31T23:59:59.999',
      ],
      settings: ZONES,
      runs: 100,
      accepts(text, zone) {
        const read = (typed: string, notation = `zone ${zone}`, occurrence = '') =>
          readTyped(
            new URLSearchParams({ '_notation.a': notation, '_repeat.a': occurrence }),
            'a',
            typed
          )

        return succeeds(() => {
          const instant = read(text)
          if (instant === text || !/^(?!0000)\d{4}-/.test(instant)) return
          const shown = asViewer('en', zone, () =>
            writeLocally('datetime-local', instant.slice(0, -1))
          )
          if (shown)
            context.assert.equal(read(shown.text, shown.notation, shown.occurrence), instant)
        }, 'E_VALIDATION_ERROR')
      },
    })
  })

  test("the language or zone that a form's field names", (context) =>
    fuzz(context, {
      pieces:
        'zone number de en -u-nu-arab -x-a -1996 - _ / Europe/ berlin UTC +01:00 Etc/GMT+14 und',
      examples: ['zone Europe/Berlin', 'number de-CH-u-nu-latn', 'zone +05:30', 'number ar_EG'],
      settings: ['2026-03-29T02:30', '1.234,5'],
      runs: 100,
      accepts: (notation, text) =>
        succeeds(
          () => readTyped(new URLSearchParams({ '_notation.a': notation }), 'a', text),
          'E_VALIDATION_ERROR'
        ),
    }))

  test('style shorthand', (context) =>
    fuzz(context, {
      pieces: `p: bg: flex |to| |5%| | _ -- 1s 0 url( \\" \\' /* </ maxw: , . ( ) [ ] : ; { } @ & &-`,
      examples: [
        'flex p_m:(1px 2px) --a:"b c" bg:url(a.png)',
        '1s ease |from| o:0 |50%| o:1',
        'maxw:600px',
      ],
      traps: [
        ['p:"', '\\"', 100_000, ''],
        ["p:('", "\\'", 100_000, "\n')"],
      ],
      settings: ['style', 'animate', 'media'],
      runs: 300,
      accepts: (text, place) =>
        succeeds(() => {
          const variants = { animate: { animate: text }, media: { media: { [text]: 'o:1' } } }[
            place
          ]
          context.assert.match(variants ? s('', variants) : s(text), /^_s\w{10}$/)
        }, 'E_INVALID_STYLE'),
    }))
})
