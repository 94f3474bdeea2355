import { globSync, readFileSync } from 'node:fs'
import { test } from '@japa/runner'
import { defineConfig } from 'adonis-anemone'
import { IntlMessageFormat } from 'intl-messageformat'
import Joi from 'joi'
import { fakeContext } from 'adonis-anemone/testing'
import { useTranslations, useViewer } from '#tests/fixtures/i18n/viewer'
import { SHIPPED } from '../../../src/i18n/catalog.js'
import { inLocaleOf, Locale, schemaMessage } from '../../../src/i18n/index.js'
import { defineType, KINDS } from '../../../src/resources/kinds/data_types.js'

const sourcesIn = (pattern: string) =>
  globSync(pattern)
    .filter((path) => !path.includes('i18n/messages/'))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n')

test.group('The shipped messages', () => {
  test('are valid ICU in each language', ({ assert }) => {
    for (const [key, texts] of SHIPPED) {
      for (const [tag, text] of Object.entries(texts))
        assert.doesNotThrow(
          () => new IntlMessageFormat(text!, tag, undefined, { ignoreTag: true }),
          `${key} ${tag}`
        )
    }
  })

  test('in French, punctuation does not break from its word', ({ assert }) => {
    const loose = [...SHIPPED].filter(([, { fr }]) => / [:;?!»]|« /.test(fr!))
    assert.deepEqual(
      loose.map(([key]) => key),
      []
    )
  })

  test("those of the client have the client's own English", ({ assert }) => {
    const client = sourcesIn('src/client/**/*.ts')
    for (const [key, { en }] of SHIPPED)
      if (key.startsWith('client.')) assert.include(client, `'${en}'`)
  })

  test('plurals follow the language', ({ assert }) => {
    const matches = (tag: string, count: number) =>
      new Locale(tag).t('form.matches', { count, search: 'x' })
    assert.match(matches('es', 1), /^1 resultado /)
    assert.match(matches('es', 21), /^21 resultados /)
    const counted = (tag: string) =>
      new Locale(tag).t('values.count', { count: 0, name: 'one', plural: 'many' })
    assert.deepEqual([counted('fr'), counted('de')], ['0 one', '0 many'])
  })

  test("a mistake in an app's message names its key", async ({ assert }) => {
    await useTranslations('it', { 'anemone.form.saved': 'Salvato {etichetta}' })
    assert.throws(
      () => new Locale('it').t('form.saved', { label: 'x' }),
      /anemone.form.saved in it: .* It may use label/
    )
  })

  test('an async setting stops the boot', ({ assert }) => {
    assert.throws(
      () => defineConfig({ locale: (async () => 'de') as never }),
      /"locale" cannot be async/
    )
  })
})

test.group('Validation messages', () => {
  const inGerman = async (schema: Joi.Schema, value: unknown) => {
    useViewer('de')
    const [detail] = schema.label('x').validate(value, { errors: { wrap: { label: false } } })
      .error!.details
    return [detail.message, inLocaleOf(await fakeContext(), () => schemaMessage(detail))]
  }

  test('each rule of each type has a translation', async ({ assert }) => {
    const cases: [string, object, ...unknown[]][] = [
      ['string', { minLength: 2, maxLength: 3 }, '', 'a', 'abcd', 1, 'a\0'],
      ['string', { enum: ['a', 'b'] }, 'c'],
      ['string', { enum: ['a'] }, 'c'],
      ['string', { pattern: '^a' }, 'b'],
      ...['email', 'uri', 'uuid', 'hostname', 'ipv4', 'ipv6', 'date', 'date-time'].map(
        (format): [string, object, string] => ['string', { format }, '! !']
      ),
      ['integer', { min: 1, max: 5 }, 0, 6, 1.5, 'a'],
      ['integer', {}, 2 ** 60],
      [
        'number',
        { exclusiveMinimum: 0, exclusiveMaximum: 9, multipleOf: 0.5 },
        0,
        9,
        1.2,
        Infinity,
      ],
      ['bigint', { min: 1 }, 'a', '0'],
      ['decimal', { precision: 3, scale: 1, min: '0.5' }, 'a', '1.25', '100', '0.1'],
      ['boolean', {}, 1],
      ['date', {}, 'a'],
      ['dateTime', {}, 'a'],
      ['binary', { minLength: 2, maxLength: 3 }, 1, Buffer.alloc(1), Buffer.alloc(4)],
      ['object', { minProperties: 1, maxProperties: 2 }, 1, {}, { a: 1, b: 1, c: 1 }],
      ['object', { required: ['a'], additionalProperties: false }, {}, { a: 1, b: 1 }],
      ['array', { minItems: 1, maxItems: 2, uniqueItems: true }, 1, [], [1, 2, 3], [1, 1]],
    ]
    const untranslated = []
    for (const [kind, options, ...values] of cases) {
      for (const value of values) {
        const [english, german] = await inGerman(
          KINDS[kind].schema(defineType(kind as never, options)),
          value
        )
        if (german === english) untranslated.push(english)
      }
    }
    assert.deepEqual(untranslated, [])
  })

  test("so do the rules that an app's own forms commonly use", async ({ assert }) => {
    const cases: [Joi.Schema, unknown][] = [
      [Joi.string().token(), '!'],
      [Joi.string().hex(), '!'],
      [Joi.string().domain(), '!'],
      [Joi.string().creditCard(), '1'],
      [Joi.string().uri({ scheme: 'https' }), 'ftp://example.com'],
      [Joi.number().precision(1).strict(), 1.25],
      [Joi.date().iso(), 'soon'],
      [Joi.array().length(2), []],
    ]
    for (const [schema, value] of cases) {
      const [english, german] = await inGerman(schema, value)
      assert.notEqual(german, english)
    }
  })

  test('a limit in time reads as a time', async ({ assert }) => {
    const [, fixed] = await inGerman(Joi.date().min('2030-03-01'), '2020-01-01')
    assert.equal(fixed, 'x darf nicht vor dem 1. März 2030, 00:00 UTC liegen')
    const [, moving] = await inGerman(Joi.date().greater('now'), '2020-01-01')
    assert.match(moving, /^x muss nach dem \d+\. /)
  })

  test('one that the app wrote is kept, or is translated by the app', async ({ assert }) => {
    const schema = Joi.number()
      .min(3)
      .messages({ 'number.min': '{{#label}} must be greater than the start' })
    const [, message] = await inGerman(schema, 1)
    assert.equal(message, 'x must be greater than the start')

    await useTranslations('de', { 'anemone.texts.must be greater than the start': 'ist zu klein' })
    const [, translated] = await inGerman(schema, 1)
    assert.equal(translated, 'x ist zu klein')
  })
})

test.group('Typed numbers', () => {
  test('{typed} in {tag} is {read}')
    .with([
      { tag: 'de', typed: '1.234,5', read: '1234.5' },
      { tag: 'de', typed: '1.234', read: '1234' },
      { tag: 'de', typed: '12.50', read: '12.50' },
      { tag: 'de', typed: '0.125', read: '0.125' },
      { tag: 'de', typed: '1,234.5', read: '1.234.5' },
      { tag: 'de-CH', typed: "1'234.5", read: '1234.5' },
      { tag: 'fr', typed: '−1 234,5', read: '-1234.5' },
      { tag: 'en', typed: '1,5', read: '1,5' },
      { tag: 'en-IN', typed: '12,34,567.8', read: '1234567.8' },
      { tag: 'he', typed: '\u200e-1,234.5', read: '-1234.5' },
      { tag: 'ar-EG', typed: '١٢٫٥', read: '12.5' },
    ])
    .run(({ assert }, { tag, typed, read }) =>
      assert.equal(new Locale(tag).readNumber(typed), read)
    )

  test('an amount keeps every digit', ({ assert }) => {
    const text = new Locale('en').exactNumber('12345678901234567890.123456', 'USD')
    assert.equal(text, '$12,345,678,901,234,567,890.123456')
  })
})
