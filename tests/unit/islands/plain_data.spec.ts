import { test } from '@japa/runner'
import { deepStrictEqual } from 'node:assert'
import fc from 'fast-check'
import { DateTime } from 'luxon'
import User from '#models/user'
import { decode } from '../../../src/client/islands/decode.js'
import { encode } from '../../../src/islands/plain_data.js'

const roundTrip = (value: unknown) => decode<any>(encode(value, 'props'))

test.group('Islands | plain data', () => {
  test('any plain value comes back as it was', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('Date', 'Object'))
    const value = fc.anything({
      key: fc.oneof(text, fc.constantFrom('$type', 'value', '__proto__', 'toJSON')),
      values: [text, fc.double(), fc.boolean(), fc.bigInt(), fc.constantFrom(null, undefined, -0)],
      withMap: true,
      withSet: true,
    })
    const dated = fc.tuple(value, fc.date({ noInvalidDate: true }))

    fc.assert(
      fc.property(dated, (sent) => deepStrictEqual(roundTrip(sent), sent)),
      { seed: 6, numRuns: 500 }
    )
  })

  test('an invalid date stays invalid', ({ assert }) => {
    assert.isNaN(roundTrip(new Date('never')).getTime())
  })

  test('data that JSON can hold is written as JSON', ({ assert }) => {
    const data = { id: 1, tags: ['a'], owner: null }
    assert.equal(encode(data, 'props'), JSON.stringify(data))
  })

  test('one object may occur twice', ({ assert }) => {
    const label = { name: 'bug' }
    assert.deepEqual(roundTrip([label, label]), [label, label])
  })

  const model = () => new User().merge({ password: 'hidden' })
  const loop = () => {
    const parent: any = {}
    return Object.assign(parent, { child: { parent } })
  }

  test('refuses {what}, and says where it is')
    .with([
      { what: 'a model', value: () => [model()], says: 'props.a[0] to the browser: it is a Lucid' },
      { what: 'a spread model', value: () => ({ ...model() }), says: 'it is a Lucid model' },
      { what: 'a model in a map', value: () => new Map([[1, model()]]), says: 'a Lucid model' },
      {
        what: 'a function',
        value: () => () => 1,
        says: 'props.a to the browser: it is a function',
      },
      { what: 'a toJSON method', value: () => ({ toJSON: () => 1 }), says: 'props.a.toJSON' },
      { what: 'a DateTime', value: () => DateTime.now(), says: 'Call toJSDate()' },
      { what: 'a promise', value: () => Promise.resolve(), says: 'Await it first' },
      { what: 'a symbol', value: () => Symbol(), says: 'it is a symbol' },
      { what: 'an instance', value: () => /x/, says: 'an instance of RegExp' },
      {
        what: 'a cycle',
        value: loop,
        says: 'props.a.child.parent to the browser: it is a part of',
      },
    ])
    .run(({ assert }, { value, says }) => {
      assert.throws(() => encode({ a: value() }, 'props'), says)
    })
})
