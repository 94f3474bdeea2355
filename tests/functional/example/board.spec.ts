import { test } from '@japa/runner'
import { seedExample } from '#tests/support/example'

test.group('Example app: a large board', () => {
  test('a full column does not push the older cards out of the others', async ({
    client,
    assert,
  }) => {
    const { publicProject, publicTicket } = await seedExample()
    const finished = Array.from({ length: 110 }, (_, n) => ({
      title: `Old ${n}`,
      status: 'done' as const,
    }))
    await publicProject.related('tickets').createMany(finished)

    const response = await client.get(`/projects/${publicProject.id}`)

    assert.include(response.text(), publicTicket.title)
    assert.include(response.text(), '12 older tickets are not shown')
  })
})
