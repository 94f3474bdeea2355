import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { css, s } from 'adonis-anemone/views'
import fc from 'fast-check'
import { rulesOf } from '#tests/fixtures/views/rules_of'

test.group('s', () => {
  test('is css in fewer words', ({ assert }) => {
    assert.equal(
      s('flex col p:1em bg:salmon'),
      css({ display: 'flex', flexDirection: 'column', padding: '1em', background: 'salmon' })
    )
  })

  test('takes values with spaces, several properties at once, and variables', ({ assert }) => {
    assert.equal(
      rulesOf(s('b:(1px solid rgb(0 0 0)) w:calc(1em + 2px)\n ct:"a b" w_h:1px --gap:2px')),
      '.X{border:1px solid rgb(0 0 0);width:calc(1em + 2px);content:"a b";width:1px;height:1px;--gap:2px}'
    )
  })

  test('applies base, then media, then hover and focus', ({ assert }) => {
    const name = s('o:1', {
      focus: 'o:.5',
      hover: 'o:.4',
      media: { 'md': 'o:.2', 'maxw:600px': 'o:.3' },
    })
    assert.equal(
      rulesOf(name),
      '.X{opacity:1}@media (width >= 48rem){.X{opacity:.2}}@media (max-width: 600px){.X{opacity:.3}}.X:hover{opacity:.4}.X:focus{opacity:.5}'
    )
  })

  test('animates along a timeline, and keeps its last frame', ({ assert }) => {
    assert.equal(
      rulesOf(s('', { animate: '1.5s ease |from| w:0 o:0 |50%| o:1 |to| w:2px' })),
      '.X{animation:X-timeline0 1.5s ease both}@keyframes X-timeline0{from{width:0;opacity:0}50%{opacity:1}to{width:2px}}'
    )
  })

  test('several timelines run together, and a state can have its own', ({ assert }) => {
    const rules = rulesOf(
      s('', {
        animate: ['1s |to| o:0', '2s none |to| r:1em'],
        hover: { style: 'bold', animate: '3s |to| bg:gray' },
      })
    )
    assert.include(rules, '.X{animation:X-timeline0 1s both,X-timeline1 2s none}')
    assert.include(
      rules,
      '.X:hover{font-weight:bold;animation:X-timeline2 3s both}@keyframes X-timeline2{to{background:gray}}'
    )
  })

  test('names what it does not know: {says}')
    .with([
      { make: () => s('flex bgg:red'), says: 'unknown abbreviation "bgg"' },
      { make: () => s('flx'), says: 'unknown abbreviation "flx"' },
      { make: () => s('constructor:1'), says: 'unknown abbreviation "constructor"' },
      { make: () => s('', { hover: 'zz:1' }), says: 'unknown abbreviation "zz"' },
      { make: () => s('', { hovr: 'o:1' } as any), says: 'unknown variant "hovr"' },
      { make: () => s('', { animate: '1s o:0' }), says: 'has no |from|' },
      { make: () => s('p:'), says: '"p:" has no value' },
      { make: () => s('bg:red;top:0'), says: 'would break out' },
    ])
    .run(({ assert }, { make, says }) => assert.throws(make, says))

  test('any input gives a class or an E_INVALID_STYLE', ({ assert }) => {
    const pieces = ['p:', 'flex', '|to|', '|5%|', '_', '--', '1s', ' ', ...'():"\'\\;{}@&\n']
    const source = fc.string({ unit: fc.constantFrom(...pieces) })

    const property = fc.property(source, source, source, (style, animate, query) => {
      for (const make of [
        () => s(style),
        () => s('', { animate }),
        () => s('', { media: { [query]: 'o:1' } }),
      ]) {
        try {
          assert.match(make(), /^_s\w{10}$/)
        } catch (error) {
          assert.instanceOf(error, errors.E_INVALID_STYLE)
        }
      }
    })
    fc.assert(property, { seed: 4, numRuns: 1_000 })
  })
})
