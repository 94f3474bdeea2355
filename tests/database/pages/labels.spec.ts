import { test } from '@japa/runner'
import { actingAs, describeModel, resource } from 'adonis-anemone/resources'
import { Gadget } from '#tests/fixtures/pages/models'
import { get } from '#tests/fixtures/pages/reading'
import { Author } from '#tests/fixtures/press/models'
import { ADMIN, usePress } from '#tests/fixtures/press/press'
import { equalsFilter, labelFilter } from '../../../src/resources/internal.js'

test.group('A label of several fields', (group) => {
  usePress(group)

  test('names a record on its page, in links and in pickers', async ({ assert }) => {
    const author = await get(`${ADMIN}/authors/1`)
    assert.match(author.html, /<h1[^>]*>Mary Ann Lee</)

    const essay = await get(`${ADMIN}/essays/2`)
    assert.match(essay.html, /<h1[^>]*>41 Tides</)
    assert.include(essay.html, '>Mary van Dyke</a>')

    const form = await get(`${ADMIN}/essays/2/edit`)
    for (const name of ['Plato', 'Mary van Dyke', 'Mary Ann Lee']) assert.include(form.text, name)
  })

  test('its fields lead a list, each in a column of its own', async ({ assert }) => {
    const { text } = await get(`${ADMIN}/authors`)
    assert.include(text, 'First name Last name Town')
    assert.include(text, 'Mary Ann Lee York')
  })

  test('is searched word by word, numbers included', async ({ assert }) => {
    const found = async (query: Record<string, string>) =>
      get(`${ADMIN}/essays`, query).then(({ rows }) => rows)

    assert.deepEqual(await found({ q: '41 tides' }), ['41'])
    assert.deepEqual(await found({ 'author.contains': 'lee mary' }), ['40'])
    assert.sameMembers(await found({ 'author.contains': 'mary' }), ['40', '41'])
  })

  test('finds a record exactly, however its words divide', async ({ assert }) => {
    const filterOf = (text: string) =>
      labelFilter(describeModel(Author), text, ['firstName', 'lastName'])
    const idsOf = (text: string) =>
      actingAs(null, async (ctx) => {
        const { records } = await resource(Author, ctx).list({ filter: filterOf(text)! })
        return records.map(({ id }) => id)
      })

    assert.deepEqual(await idsOf('Mary Ann Lee'), [1])
    assert.deepEqual(await idsOf('Mary van Dyke'), [2])
    assert.deepEqual(await idsOf('Plato'), [3])
    assert.deepEqual(await idsOf('Mary'), [])
    assert.isUndefined(filterOf('word '.repeat(1000)))
  })

  test('an enum is compared only with its own choices', ({ assert }) => {
    const size = describeModel(Gadget).fields.get('size')!

    assert.equal(equalsFilter(size, 'small', ['size']), 'size:"small"')
    assert.isUndefined(equalsFilter(size, 'tiny', ['size']))
  })
})
