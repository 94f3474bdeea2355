import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import type { Relation } from '../../resources/internal.js'
import { type FieldProps, raw } from '../../views/internal.js'
import { PageScript } from '../layout/components.js'
import {
  type Choice,
  type Choices,
  choicesOf,
  findChoices,
  firstChoices,
  mergeChoices,
} from '../records/search.js'
import { plural } from '../records/text.js'
import { pageQuery, pageUrlWith } from '../routing/urls.js'
import { button } from '../styles/elements.js'
import { picker } from '../styles/form.js'
import { blankOption } from './field_props.js'
import type { FormInput } from './inputs.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-picker': HtmlTag
    }
  }
}

/** The names of a picker's search box, and of the button that a browser without scripts shows. */
export const SEARCH_PREFIX = '_search.'
const SEARCH_BUTTON = '_find'

/** Asks for a first answer from a part of a large table. The script then asks for the whole. */
const QUICK = '_quick'

/** Whether a post is a picker's search rather than a save. */
export function isSearchRequest(sent: URLSearchParams): boolean {
  return [...sent].some(
    ([name, text]) => name === SEARCH_BUTTON || (name.startsWith(SEARCH_PREFIX) && text)
  )
}

/**
 * The control for a relation: all records if there are few, or else a picker. A picker searches by
 * requesting its own page again, so it needs no route and runs that page's middleware.
 *
 * @param sent What the form held when its post came back.
 */
export async function relationProps(
  ctx: HttpContext,
  { name, field, texts }: FormInput,
  { target }: Relation,
  { required = false, sent }: { required?: boolean; sent?: URLSearchParams }
): Promise<Partial<FieldProps>> {
  const many = !field
  const parameter = SEARCH_PREFIX + name
  const asked = pageQuery(ctx).get(parameter)
  const search = asked ?? sent?.get(parameter) ?? ''
  const keys = [...new Set([...texts, ...(sent?.getAll(name) ?? [])])].filter(Boolean)
  const quick = asked !== null && pageQuery(ctx).has(QUICK)
  const found = await (search
    ? findChoices(ctx, target, search, { quick })
    : firstChoices(ctx, target))
  const isFound = (key: string) => found.choices.some(({ value }) => value === key)
  const chosen = keys.every(isFound)
    ? found.choices.filter(({ value }) => keys.includes(value))
    : await choicesOf(ctx, target, keys)

  if (found.isComplete && !search && asked === null) {
    const options = mergeChoices(found.choices, chosen)
    if (!many) return { type: 'select', options, blank: blankOption(texts[0], required) }
    return {
      type: 'checkboxes',
      options,
      value: texts,
      hint: options.length > 0 ? undefined : t('form.noChoices', { plural: plural(target) }),
    }
  }

  const type = many ? 'checkbox' : 'radio'
  const none = many || required ? [] : [{ value: '', label: t('form.none') }]
  const prompt = t('list.search', { plural: plural(target) })

  const control: FieldProps['control'] = (attributes, values) => {
    const option = ({ value, label }: Choice, checked: boolean) => (
      <label class="field-option">
        <input {...attributes} id={undefined} type={type} value={value} checked={checked} /> {label}
      </label>
    )
    const whole = found.isPartial ? pageUrlWith(ctx, { [QUICK]: undefined }) : undefined
    const status = (
      <p role="status" data-whole={whole}>
        {statusOf(found, search)}
      </p>
    )
    if (asked !== null) {
      const marker = raw('<!--matches-->')
      return (
        <>
          {marker}
          {found.choices.map((choice) => option(choice, false))}
          {status}
          {marker}
        </>
      )
    }

    return (
      <anemone-picker
        class={picker}
        data-failed={t('form.searchFailed')}
        data-search={pageUrlWith(ctx, { [QUICK]: '1', [parameter]: '' })}
      >
        <div class={`${picker}-search`}>
          <input
            type="search"
            autocomplete="off"
            name={parameter}
            placeholder={prompt}
            aria-label={prompt}
          />
          <noscript>
            <button class={button} name={SEARCH_BUTTON} formnovalidate>
              {t('buttons.search')}
            </button>
          </noscript>
        </div>
        <div data-choices>
          {mergeChoices(chosen, none, found.choices).map((choice) =>
            option(choice, values.includes(choice.value))
          )}
        </div>
        {status}
        <PageScript />
      </anemone-picker>
    )
  }
  return { type: many ? 'checkboxes' : 'radio', value: texts, control }
}

function statusOf({ choices, isComplete, isPartial }: Choices, search: string): string {
  if (!search) return t('form.searchOthers')
  if (isPartial) return t('form.stillSearching', { search })
  return t(isComplete ? 'form.matches' : 'form.firstMatches', { search, count: choices.length })
}
