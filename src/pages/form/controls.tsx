import type { HttpContext } from '@adonisjs/core/http'
import { Field, type FieldProps, toApp } from '../../views/internal.js'
import { canChoose } from '../records/search.js'
import { declaredText } from '../records/text.js'
import type { Controls } from '../routing/options.js'
import { acceptsNullAndEmpty, BlankChoice, RemoveFile } from './clear_controls.js'
import { fieldProps } from './field_props.js'
import type { FormInput } from './inputs.js'
import { relationProps } from './picker.js'
import { chosenFile, UploadField } from './uploads.js'

interface ControlProps {
  ctx: HttpContext
  input: FormInput
  isNew: boolean
  /** What the form held when its post came back. */
  sent?: URLSearchParams
  custom?: Controls[string]
  /** Whether to offer the choice between null and "", which would confuse visitors. */
  offersBlank?: boolean
  overrides?: Partial<FieldProps>
}

/** The control for one input, with its label, hint and error. */
export async function Control(props: ControlProps): Promise<string> {
  const { ctx, input, sent, custom, offersBlank, overrides } = props
  const render = (field: FieldProps) =>
    custom ? custom({ ...field, control: toApp(field.control) }) : <Field {...field} />
  const given = { ...(await propsOf(props)), ...overrides }

  if (offersBlank && !input.relation && acceptsNullAndEmpty(input.field)) {
    // The placeholder lets CSS tell that the control is empty.
    return <BlankChoice input={input}>{render({ ...given, placeholder: ' ' })}</BlankChoice>
  }
  if (input.field?.kind === 'file') {
    const required = given.required && !chosenFile(ctx, input, sent)
    return (
      <>
        <UploadField {...{ ctx, input, sent }}>{render({ ...given, required })}</UploadField>
        <RemoveFile input={input} />
      </>
    )
  }
  return (
    <>
      {render(given)}
      <RemoveFile input={input} />
    </>
  )
}

async function propsOf({ ctx, input, isNew, sent }: ControlProps): Promise<FieldProps> {
  const { name, label, field, relation } = input
  const plain = field
    ? fieldProps(input, field, isNew)
    : { name, label, hint: declaredText(relation?.docs.description) }
  if (!relation || (field && !(await canChoose(ctx, relation)))) return plain

  const { required, value, hint } = plain as FieldProps
  const chooser = await relationProps(ctx, input, relation, { required: Boolean(required), sent })
  return { name, label, required, value, ...chooser, hint: chooser.hint ?? hint }
}
