import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import { Field } from '../../views/internal.js'
import { PageScript } from '../layout/components.js'
import { declaredText, singular } from '../records/text.js'
import { pageQuery } from '../routing/urls.js'
import { button } from '../styles/elements.js'
import { rowList } from '../styles/form.js'
import { baselineId, baselineOf, writeBaseline } from './baseline.js'
import { Control } from './controls.js'
import { SEARCH_PREFIX } from './picker.js'
import { ADD_ROW, type FormRow, type FormRows, REMOVE_ROW_PREFIX, ROW_PREFIX } from './rows.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-rows': HtmlTag
    }
  }
}

/** The client replaces it in each copy of the template. */
const TEMPLATE_SLOT = 'n__slot__'

/** An empty has-one always shows a row, which is ignored unless it is filled in. */
const ONLY_SLOT = 'new'

interface RowFieldsProps {
  ctx: HttpContext
  rows: FormRows
  formId: string
  multipart: boolean
  /** What the form held when its post came back. */
  sent?: URLSearchParams
}

/** The rows of one relation, and a button that adds another. */
export function RowFields(props: RowFieldsProps): JSX.Element {
  const { rows, formId } = props
  const { many, docs, target } = rows.relation
  const id = `${formId}-${rows.name}`
  const canAdd = many && rows.blank !== undefined

  return (
    <fieldset id={id} class={rowList}>
      <legend class="field-label">{rows.label}</legend>
      {docs.description ? <p class="field-hint">{declaredText(docs.description)}</p> : ''}
      <anemone-rows data-slot={TEMPLATE_SLOT}>
        <div data-rows>
          {rowsToShow(props).map((row) => (
            <Row {...props} row={row} />
          ))}
        </div>
        {canAdd && (
          <>
            <template>
              <Row {...props} sent={undefined} row={rows.newRow(TEMPLATE_SLOT)} />
            </template>
            <button class={button} name={ADD_ROW} value={rows.name} formnovalidate>
              {t('form.addRow', { name: singular(target) })}
            </button>
          </>
        )}
      </anemone-rows>
      <PageScript />
    </fieldset>
  )
}

function rowsToShow({ ctx, rows, sent }: RowFieldsProps): FormRow[] {
  if (sent) return rows.namedIn(sent.keys(), ROW_PREFIX)
  if (!rows.relation.many && rows.blank && rows.stored.length === 0) return [rows.newRow(ONLY_SLOT)]

  // A picker searches by requesting the page, where a row that the client added is missing.
  const searching = rows.namedIn(pageQuery(ctx).keys(), SEARCH_PREFIX)
  return [...new Set([...rows.stored, ...searching])]
}

function Row({ ctx, rows, row, formId, multipart, sent }: RowFieldsProps & { row: FormRow }) {
  const id = `${formId}-${row.name}`
  const heading = row.heading || (row.inputs.length === 0 && row.title)
  const isJustAdded = sent?.get(ADD_ROW) === row.name
  const isRemovable = row.isRemovable && row.name !== `${rows.name}.${ONLY_SLOT}`

  return (
    <fieldset id={id} class={`${rowList}-row`} aria-label={row.title}>
      <Field
        type="hidden"
        id={baselineId(id)}
        name={ROW_PREFIX + row.name}
        value={writeBaseline(baselineOf(row.inputs, multipart))}
      />
      {heading ? <strong>{heading}</strong> : ''}
      {row.inputs.map((input, index) => (
        <Control
          {...{ ctx, input, sent }}
          isNew={!row.record}
          // A browser would also insist on the controls of a row that is being removed.
          overrides={{ required: false, autofocus: isJustAdded && index === 0 }}
        />
      ))}
      {isRemovable && (
        <Field
          type="checkbox"
          name={REMOVE_ROW_PREFIX + row.name}
          label={t('form.removeRow')}
          class={`${rowList}-remove`}
        />
      )}
    </fieldset>
  )
}
