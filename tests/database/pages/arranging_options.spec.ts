import router from '@adonisjs/core/services/router'
import { test } from '@japa/runner'
import { Parcel } from '#tests/fixtures/keys/models'
import type { ResourcePagesDefinition } from 'adonis-anemone/pages'
import { describeModel } from 'adonis-anemone/resources'
import { Client, Order } from '#tests/fixtures/depot/models'
import { checkArrangement } from '../../../src/pages/routing/checks.js'

type Options = Omit<ResourcePagesDefinition, 'model'>

const model = async () => ({ default: Order })

test.group('Generated pages: the options for arranging are checked at boot', () => {
  const mistakes: [Options, RegExp][] = [
    [{ sections: { a: ['titel'] } }, /"titel" is no field or relation/],
    [{ sections: { a: ['client'], b: ['clientId'] } }, /"clientId" is in sections twice/],
    [{ sections: { a: ['total'] }, fields: ['title'] }, /"total" is in sections. Add it to fields/],
    [{ filters: ['state'] }, /"state" is no field or relation/],
    [
      { views: { late: 'due:<2030-01-01' } },
      /"late" is wrong: Order cannot be filtered or sorted by "due"/,
    ],
    [{ views: { late: 'client:(nam:a)' } }, /Client cannot be filtered or sorted by "nam"/],
    [{ views: { late: 'dueOn:<today' } }, /dueOn takes .*, not "today"/],
    [{ views: { late: '(status:open' } }, /"late" is wrong: .*expected/],
    [{ views: { paid: 'NOT status:payed' } }, /status is never "payed". Use one of open, paid/],
    [{ views: { paid: { where: { state: 1 } } } }, /cannot be filtered or sorted by "state"/],
    [{ views: { paid: { sort: '-sum' } } }, /"sum"/],
    [{ views: { paid: { columns: ['sum'] } } }, /"sum" is no field or relation/],
    [{ views: { own: 'client:3' } }, /"client" is a relation. Name one of its fields/],
    [{ views: { own: { sort: 'client' } } }, /"client" is a relation/],
    [{ totals: ['title'] }, /"title" cannot be totalled. Use a numeric field \(.*total, margin\)/],
    [{ totals: ['median:total'] }, /"median:total" cannot be totalled/],
    [{ totals: ['total'], columns: ['title'] }, /"total" is in totals. Add it to columns/],
  ]

  for (const [options, message] of mistakes) {
    test(JSON.stringify(options), ({ assert }) => {
      assert.throws(() => checkArrangement(describeModel(Order), { model, ...options }), message)
    })
  }

  test('a has-many has no filter control', ({ assert }) => {
    const check = () => checkArrangement(describeModel(Client), { model, filters: ['orders'] })
    assert.throws(check, /"orders" has no filter control/)
  })

  test('a belongs-to of several columns has one', ({ assert }) => {
    assert.doesNotThrow(() => checkArrangement(describeModel(Parcel), { model, filters: ['line'] }))
  })

  test('their shapes, and the names in search', ({ assert }) => {
    const mount = (orders: object, options?: object) => () =>
      router.resourcefulPages({ orders: { model, ...orders } }, options)

    assert.throws(mount({ sections: [['title']] }), /"sections" must be of type object/)
    assert.throws(mount({ views: { a: { filters: 'b' } } }), /"views.a.filters" is not allowed/)
    assert.throws(mount({}, { search: ['order'] }), /"order", which is no resource/)
    assert.throws(mount({ middleware() {} }, { search: ['orders'] }), /has its own middleware/)
  })
})
