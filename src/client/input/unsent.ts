import { addStyles } from '../csp.js'
import { translate } from '../translate.js'

const CLASS = 'unsent-text'

const CSS =
  `:where(.${CLASS}){position:fixed;z-index:9999;inset:auto 1rem 1rem auto;display:grid;gap:.5rem;` +
  'width:min(22rem,75vw);max-height:50vh;overflow:auto;padding:1rem;border:1px solid GrayText;' +
  `border-radius:.5rem;background:Canvas;color:CanvasText}:where(.${CLASS} label){display:grid}`

function create(name: string, properties: object, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(name), properties)
  element.append(...children)
  return element
}

/** Shows typed text whose field has been taken away, so that it can be copied. */
export function showUnsent(texts: { label: string; text: string }[], discard: () => void): void {
  const shown = document.querySelector<HTMLElement>(`.${CLASS}`)
  const content = JSON.stringify(texts)
  if (shown?.dataset.content === content) return

  shown?.remove()
  if (texts.length === 0) return

  const panel = create(
    'aside',
    { className: CLASS, ariaLabel: translate('Unsent text') },
    create('strong', { role: 'alert' }, translate('The page changed before this text was sent.')),
    ...texts.map(({ label, text }) =>
      create('label', {}, label, create('textarea', { readOnly: true, rows: 3, value: text }))
    ),
    create('button', { onclick: () => (discard(), panel.remove()) }, translate('Discard'))
  )
  Object.assign(panel.dataset, { content, turboTemporary: '' })
  addStyles({ unsent: CSS })
  // Everything outside a modal dialog is inert.
  const parent = document.querySelector('dialog:modal') ?? document.body
  parent.append(panel)
}
