import { Form, route } from 'adonis-anemone/views'

/** The question is a popover, so it is asked without JavaScript too. */
export function DeleteTicket({ id }: { id: number }) {
  return (
    <>
      <button class="danger" popovertarget="delete-ticket">
        Delete
      </button>
      <div id="delete-ticket" class="panel question" popover="auto">
        <Form class="stack" action={route('tickets.destroy', [id])} method="DELETE">
          <h2>Delete this ticket and its comments?</h2>
          <p class="muted">This cannot be undone.</p>
          <div class="row">
            <button type="button" popovertarget="delete-ticket" popovertargetaction="hide">
              Cancel
            </button>
            <button class="danger">Delete ticket</button>
          </div>
        </Form>
      </div>
    </>
  )
}
