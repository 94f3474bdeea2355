import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import { readOrigin } from '../../views/internal.js'
import { canChoose, choicesOf } from '../records/search.js'
import { isolated, truncate, valueText } from '../records/text.js'
import { baselineId, baselineOf, digestsOf, writeBaseline } from './baseline.js'
import { formError, RerenderForm } from './form_errors.js'
import { type FormInput, resetIn } from './inputs.js'
import type { PostedForm } from './posted_form.js'

const MAX_QUOTE_LENGTH = 2_000

/**
 * Reports another user's changes, and advances the baselines so that the next save succeeds.
 *
 * @param forms The record's own inputs, or those of its rows, that somebody else has changed.
 */
export async function conflictError(ctx: HttpContext, forms: PostedForm[]): Promise<Error> {
  const errors = [{ field: '', message: t('form.conflict') }]
  for (const input of forms.flatMap(({ changedByOthers }) => changedByOthers))
    errors.push({ field: input.name, message: await describeChange(ctx, input) })

  const origin = readOrigin(ctx)
  if (!origin) return formError(409, errors)

  const values = ctx.form.sent()
  const replacements: Record<string, string> = {}
  for (const posted of forms) {
    const id = baselineId(posted.row ? `${origin.id}-${posted.row}` : origin.id)
    const value = baselineForOpenForm(posted)
    replacements[id] = String(
      <input type="hidden" id={id} name={posted.baselineName} value={value} />
    )
    mergeValues(values, posted)
  }
  return new RerenderForm({ origin, status: 409, errors, values, replacements })
}

async function describeChange(
  ctx: HttpContext,
  { label, field, relation, value, texts }: FormInput
) {
  const choices =
    relation &&
    (await canChoose(ctx, relation)) &&
    (await choicesOf(ctx, relation.target, texts.filter(Boolean)))
  const text = choices ? choices.map((choice) => choice.label).join(', ') : valueText(field!, value)
  return t(text ? 'form.changedTo' : 'form.emptied', {
    label,
    text: isolated(truncate(text, MAX_QUOTE_LENGTH)),
  })
}

/** For a form that stays in the browser, where an untouched control still holds the old value. */
function baselineForOpenForm(posted: PostedForm): string {
  const baseline = new Map(posted.baseline)
  for (const input of posted.inputs) {
    const [shown, stored] = digestsOf(input, posted.multipart)
    baseline.set(input.member, [
      posted.isEdited(input) ? shown : baseline.get(input.member)![0],
      stored,
    ])
  }
  return writeBaseline(baseline)
}

/** For a form that is rendered again: what was typed, among the record's new values. */
function mergeValues(values: URLSearchParams, posted: PostedForm): void {
  for (const input of posted.inputs.filter((one) => !posted.isEdited(one))) resetIn(values, input)
  values.set(posted.baselineName, writeBaseline(baselineOf(posted.inputs, posted.multipart)))
}
