import { test } from '@japa/runner'
import fc from 'fast-check'
import { KeySet } from '../../../src/live/feed/key_set.js'

const key = fc.oneof(
  fc.nat(100).map(String),
  fc.bigInt({ min: -5n, max: 2n ** 64n }).map(String),
  fc.constantFrom('007', '1e3', '999999999999999', 'a', '')
)
const edits = fc.array(fc.tuple(key, fc.boolean()), { maxLength: 200, size: 'max' })

function build(steps: [string, boolean][]) {
  const [keys, plain] = [new KeySet(), new Set<string>()]
  for (const [one, isMember] of steps) {
    keys.set(one, isMember)
    plain[isMember ? 'add' : 'delete'](one)
  }
  return { keys, plain }
}

test.group('Live | KeySet', () => {
  test('behaves as a Set of strings', ({ assert }) => {
    const property = fc.property(edits, edits, (some, others) => {
      const [a, b] = [build(some), build(others)]
      assert.equal(a.keys.size, a.plain.size)
      assert.sameMembers([...a.keys], [...a.plain])
      assert.isTrue(others.every(([one]) => a.keys.has(one) === a.plain.has(one)))
      assert.sameMembers(
        [...a.keys.symmetricDifference(b.keys)],
        [...a.plain.symmetricDifference(b.plain)]
      )
    })
    fc.assert(property, { seed: 1, numRuns: 50 })
  })
})
