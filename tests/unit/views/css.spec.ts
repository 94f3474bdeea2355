import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { css } from 'adonis-anemone/views'
import { rulesOf } from '#tests/fixtures/views/rules_of'

test.group('css', () => {
  test('an object and a template give the same class, whose name is fixed', ({ assert }) => {
    const fromTemplate = css`
      font-size: ${2}rem; /* ${'a value in a comment'} */
      --brandColor: ${'teal'};
      outline: ${false};
    `
    assert.equal(css({ 'fontSize': '2rem', '--brandColor': 'teal', 'outline': null }), fromTemplate)
    assert.equal(rulesOf(fromTemplate), '.X{font-size:2rem;--brandColor:teal}')
    assert.equal(fromTemplate, '_smohbtnhyf1')
  })

  test('compiles {name}')
    .with([
      {
        name: 'nesting',
        rules: { 'a, b': { '& > i, .x &': { top: 0 } } },
        to: '.X a > i,.x .X a,.X b > i,.x .X b{top:0}',
      },
      {
        name: 'pseudo-classes',
        rules: { '&:hover, ::after': { top: 0 } },
        to: '.X:hover,.X::after{top:0}',
      },
      {
        name: 'lists in a selector',
        rules: { '&:is(a, b)[x="&,"]': { top: 0 } },
        to: '.X:is(a, b)[x="&,"]{top:0}',
      },
      {
        name: 'parts',
        rules: { '&-a': { top: 0 }, '.&-b': { '&.on': { top: 1 } } },
        to: '.X-a{top:0}.X-b.on{top:1}',
      },
      {
        name: 'parts in context',
        rules: { '&:hover': { '&-a': { top: 0 } } },
        to: '.X:hover .X-a{top:0}',
      },
      {
        name: 'source order',
        rules: { 'top': 0, '@media print': { top: 1 }, 'left': 2 },
        to: '.X{top:0}@media print{.X{top:1}}.X{left:2}',
      },
      {
        name: 'a named breakpoint',
        rules: { a: { '@media mobile': { top: 0 } } },
        to: '@media (width < 40rem){.X a{top:0}}',
      },
      {
        name: 'other conditions',
        rules: { '@container (width > 1px)': { top: 0 } },
        to: '@container (width > 1px){.X{top:0}}',
      },
      {
        name: 'keyframes',
        rules: { 'animation': 'spin 1s, fade 2s', '@keyframes spin': { '0%, 50%': { top: 0 } } },
        to: '.X{animation:X-spin 1s, fade 2s}@keyframes X-spin{0%, 50%{top:0}}',
      },
      {
        name: 'a scope with a limit',
        rules: { '@scope to (&-body > *)': { p: { top: 0 } } },
        to: '@scope (.X) to (.X-body > *){:scope p{top:0}}',
      },
      { name: 'vendor prefixes', rules: { WebkitLineClamp: 2 }, to: '.X{-webkit-line-clamp:2}' },
    ])
    .run(({ assert }, { rules, to }) => assert.equal(rulesOf(css(rules as any)), to))

  test('a template keeps strings, URLs and repeated properties whole', ({ assert }) => {
    const name = css`
      content: '};\201C';
      background: url(data:image/png;base64,AA==);
      height: 100vh;
      height: 100dvh;
    `
    assert.equal(
      rulesOf(name),
      String.raw`.X{content:'};\201C';background:url(data:image/png;base64,AA==);height:100vh;height:100dvh}`
    )
  })

  test('a template can refer to another style', ({ assert }) => {
    const parent = css({ top: 9 })
    const child = css`
      .${parent}:hover & {
        top: 0;
      }
    `
    assert.equal(rulesOf(child), `.${parent}:hover .X{top:0}`)
  })

  test('refuses a value that would break out ({$i})')
    .with([
      'red; top: 0',
      'red } body { top: 0',
      '"open',
      'rgb(0',
      'a)',
      'a /* b',
      'a\\',
      '"a\nb"',
      'url(a");}*{top:0}")',
      'url([)',
      '\0',
    ])
    .run(({ assert }, color) => {
      assert.throws(() => css({ color }), errors.E_INVALID_STYLE, /would break out of its rule/)
      assert.throws(
        () => css`
          color: ${color};
        `,
        errors.E_INVALID_STYLE
      )
    })

  test('a value cannot leave the quotes or the selector that it is put in', ({ assert }) => {
    assert.throws(
      () => css`
        content: '${"'; } * { top: '"}';
      `,
      /would break out/
    )
    assert.throws(
      () => css`
        .${'a, body'} {
          top: 0;
        }
      `,
      /"a, body" cannot go into a selector/
    )
  })

  test('a value cannot end the style element', ({ assert }) => {
    assert.equal(rulesOf(css({ content: '"</STYLE>"' })), '.X{content:"<\\/STYLE>"}')
  })

  test('names what is wrong: {says}')
    .with([
      { make: () => css({ '@media phone': { top: 0 } }), says: 'unknown breakpoint "phone"' },
      { make: () => css({ '@font-face': { top: 0 } }), says: '"@font-face" cannot be scoped' },
      { make: () => css({ 'a:b': 0 }), says: '"a:b" is not a CSS property' },
      { make: () => css({ '@keyframes a': { top: 0 } }), says: '"top" is outside a keyframe' },
      { make: () => css({ '@keyframes a b': {} }), says: '"a b" is not a name for keyframes' },
      { make: () => css(template('color red')), says: '"color red" is not "property: value"' },
      { make: () => css(template('a { top: 0')), says: 'never closed' },
      { make: () => css(template('top: 0 }')), says: 'closes nothing' },
    ])
    .run(({ assert }, { make, says }) => assert.throws(make, says))
})

function template(text: string) {
  return Object.assign([text], { raw: [text] })
}
