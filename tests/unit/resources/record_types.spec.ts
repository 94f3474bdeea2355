import type { BelongsTo, HasMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import type { ResourceRecord } from 'adonis-anemone/resources'
import type { DateTime } from 'luxon'
import { modelOn } from '#tests/fixtures/resources/define'
import type { IncludedOf } from '../../../src/resources/records/types.js'

class Post extends modelOn('posts') {
  declare $serializeAs: { createdAt: 'since'; secret: null; parent: 'thread' }

  declare createdAt: DateTime
  declare secret: string
  declare parent: BelongsTo<typeof Post>
  declare replies: HasMany<typeof Post>
}

/** Compiles only if the two types are the same. */
const same = <One, Other>(proof: [One, Other] extends [Other, One] ? true : never) => proof

type Record = ResourceRecord<Post>

test.group('resources | record types', () => {
  test('go by the names in $serializeAs', ({ assert }) => {
    assert.isTrue(same<keyof Record, 'id' | 'since' | 'thread' | 'replies'>(true))
    assert.isTrue(same<Record['since'], string>(true))
    assert.isTrue(same<IncludedOf<typeof Post, 'thread'>, Record | null>(true))
    assert.isTrue(same<IncludedOf<typeof Post, 'replies'>, Record[]>(true))
  })
})
