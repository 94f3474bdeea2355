import type { Children } from '@kitajs/html'
import { attrs } from '../escape/index.js'
import type { FieldError } from './errors.js'

interface FieldFrameProps {
  /** The control's id. */
  id: string
  fieldKey: string
  type: string
  label: string
  hint?: string
  errors: FieldError[]
  class?: JSX.HtmlTag['class']
  children: Children
}

/** The label, the hint and the error around a control. */
export function FieldFrame(props: FieldFrameProps): JSX.Element {
  const { id, type, label, errors, children } = props
  const attributes = attrs({
    'class': ['field', `field-${type}`, errors.length > 0 && 'field-invalid', props.class].flat(),
    'data-field': props.fieldKey,
  })

  if (type === 'radio' || type === 'checkboxes') {
    return (
      <fieldset {...attributes}>
        <legend class="field-label" safe>
          {label}
        </legend>
        {children}
        <Notes {...props} />
      </fieldset>
    )
  }

  const caption = (
    <label {...attrs({ for: id, class: 'field-label' })} safe>
      {label}
    </label>
  )
  return (
    <div {...attributes}>
      {type === 'checkbox' ? [children, caption] : [caption, children]}
      <Notes {...props} />
    </div>
  )
}

/** The error's element is always there, so that the client has a place to write to. */
function Notes({ id, hint, errors }: FieldFrameProps) {
  return (
    <>
      {Boolean(hint) && (
        <p {...attrs({ id: `${id}-hint`, class: 'field-hint' })} safe>
          {hint}
        </p>
      )}
      <p {...attrs({ id: `${id}-error`, class: 'field-error', hidden: errors.length === 0 })} safe>
        {errors.map(({ message }) => message).join('\n')}
      </p>
    </>
  )
}
