import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import { Form } from '../../views/internal.js'
import type { Section } from '../routing/site.js'
import { button } from '../styles/elements.js'

const FLASH_KEY = 'anemone_undo'

/** The session may be kept in a cookie. A larger delete is undone from the bin. */
const MAX_LENGTH = 1200

interface Undoing {
  action: string
  keys: string[]
  back: string
}

/** Has the next page offer to restore the records that were just deleted. */
export async function offerUndo(section: Section, keys: string[], back: string): Promise<void> {
  const { session } = section.site.ctx
  const undoing: Undoing = { action: `${section.url}/_restore`, keys, back }
  const fits = JSON.stringify(undoing).length <= MAX_LENGTH
  if (fits && session?.initiated && (await section.offers('restore')))
    session.flash(FLASH_KEY, undoing)
}

export function Undo({ ctx }: { ctx: HttpContext }): JSX.Element {
  const undoing: Undoing | undefined = ctx.session?.flashMessages.get(FLASH_KEY)
  if (!undoing) return <></>

  return (
    <Form id="undo" action={undoing.action} data-turbo-temporary>
      {undoing.keys.map((key) => (
        <input type="hidden" name="id" value={key} />
      ))}
      <input type="hidden" name="back" value={undoing.back} />
      <p>
        <button class={button}>{t('deletion.undo')}</button>
      </p>
    </Form>
  )
}
