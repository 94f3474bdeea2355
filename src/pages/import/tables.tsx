import type { HttpContext } from '@adonisjs/core/http'
import type { Children } from '@kitajs/html'
import type { ImportResult } from '../../api/index.js'
import { t } from '../../i18n/index.js'
import type { ModelDescription } from '../../resources/internal.js'
import { httpContext } from '../../views/internal.js'
import { type Attribute, attributesNamed } from '../records/attributes.js'
import { permissionsOn } from '../records/record.js'
import { canChoose, choicesOf } from '../records/search.js'
import { truncate, valueText } from '../records/text.js'
import { table } from '../styles/table.js'

type PreviewRow = ImportResult['preview'][number]

const MAX_CELL_LENGTH = 80

/** The first rows as they were understood. An update shows only what it changes, and from what. */
export async function ChangeTable(props: {
  model: ModelDescription
  result: ImportResult
  changes: number
}): Promise<string> {
  const { model, result, changes } = props
  const { preview } = result
  const changed = result.columns.filter((name) => preview.some(({ data }) => name in data))
  const columns = attributesNamed(model, changed)
  const cells = await Promise.all(columns.map((column) => cellsOf(httpContext(), column, preview)))
  const ids = preview.flatMap((change) => (change.op === 'update' ? String(change.id) : []))
  const { list } = await permissionsOn(httpContext(), model)
  const labels = list ? await choicesOf(httpContext(), model, ids) : []
  const labelFor = (id: string) =>
    labels.find(({ value, label }) => value === id && !label.includes(`#${id}`))?.label

  return (
    <PlainTable
      title={t('import.changes')}
      headings={[t('import.line'), t('import.change'), ...columns.map(({ label }) => label)]}
      footer={
        changes > preview.length
          ? t('import.firstChanges', { shown: preview.length, changes })
          : undefined
      }
    >
      {preview.map((change, index) => (
        <tr>
          <td>{change.line}</td>
          <th scope="row">
            {change.op === 'create'
              ? t('import.create')
              : t('import.update', { key: String(change.id) })}
            {change.op === 'update' && <small>{labelFor(String(change.id))}</small>}
          </th>
          {cells.map((column) => (
            <td>{column[index]}</td>
          ))}
        </tr>
      ))}
    </PlainTable>
  )
}

async function cellsOf(
  ctx: HttpContext,
  { name, field, relation }: Attribute,
  preview: PreviewRow[]
): Promise<Children[]> {
  const values = preview.flatMap(({ data, before }) => [data[name], before?.[name]])
  const keys = values.flatMap((value) => value?.toString() ?? [])
  const related =
    relation && (await canChoose(ctx, relation)) ? await choicesOf(ctx, relation.target, keys) : []

  function textOf(value: unknown): string {
    if (value === null || value === '') return '—'
    const label = related.find((choice) => choice.value === String(value))?.label
    return truncate(label ?? valueText(field!, value), MAX_CELL_LENGTH)
  }

  return preview.map(({ data, before = {}, labels = {} }) => {
    // A record that the file itself creates has no key yet that could be looked up.
    const label = Object.hasOwn(labels, name) && truncate(labels[name], MAX_CELL_LENGTH)
    const value = textOf(data[name])
    // One field of a foreign key of several is shown under its own heading, and so with its value.
    const text = label ? (relation ? label : `${value} (${label})`) : value
    if (!Object.hasOwn(before, name) || (before[name] ?? '') === '') return text
    return [<del>{textOf(before[name])}</del>, ' ', <ins>{text}</ins>]
  })
}

export function ProblemTable({
  result: { errors, refused },
}: {
  result: ImportResult
}): JSX.Element {
  const shown = new Set(errors.map(({ line }) => line)).size
  return (
    <PlainTable
      title={t('import.problems')}
      headings={[t('import.line'), t('import.column'), t('import.problem')]}
      footer={refused > shown ? t('import.firstProblems', { shown }) : undefined}
    >
      {errors.map(({ line, column, message }) => (
        <tr>
          <td>{line}</td>
          <td>{column}</td>
          <td class={`${table}-wrap`}>{message}</td>
        </tr>
      ))}
    </PlainTable>
  )
}

function PlainTable(props: {
  title: string
  headings: string[]
  footer?: string
  children?: Children
}) {
  const { title, headings, footer, children } = props
  return (
    <div class={table}>
      <div class={`${table}-scroll`} role="group" tabindex={0} aria-label={title}>
        <table>
          <thead>
            <tr>
              {headings.map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>{children}</tbody>
        </table>
      </div>
      {footer ? <div class={`${table}-footer`}>{footer}</div> : ''}
    </div>
  )
}
