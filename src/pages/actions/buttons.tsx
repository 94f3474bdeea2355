import { type ActionDescription, actionTitle, type Permissions } from '../../resources/internal.js'
import { Form } from '../../views/internal.js'
import { ButtonLink } from '../layout/components.js'
import type { Section } from '../routing/site.js'
import { withQuery } from '../routing/urls.js'
import { button } from '../styles/elements.js'

/** The hidden fields of an action's form. The name of an input never begins with `_`. */
export const RECORD_KEY = '_id'
export const BACK = '_back'

export const actionUrl = ({ url }: Section, { name }: ActionDescription): string =>
  `${url}/_actions/${name}`

/** The actions that have a route, and that these permissions allow. */
export function offeredActions(section: Section, may: Permissions): ActionDescription[] {
  const names = section.allows('run') ? (may.actions ?? []) : []
  return names.map((name) => section.model.actions.get(name)!)
}

interface ActionButtonProps {
  section: Section
  action: ActionDescription
  /** The record's key. Absent for a static action. */
  id?: string
}

/** Runs the action at once, or leads to its page if it has something to ask. */
export function ActionButton({ section, action, id }: ActionButtonProps): JSX.Element {
  const url = actionUrl(section, action)
  const title = actionTitle(section.model, action)
  if (action.input.length > 0 || action.declaration.confirm) {
    return <ButtonLink href={withQuery(url, id === undefined ? {} : { id })} text={title} />
  }
  return (
    <Form id={`action-${action.name}`} action={url}>
      {id !== undefined && <input type="hidden" name={RECORD_KEY} value={id} />}
      <button class={button}>{title}</button>
    </Form>
  )
}
