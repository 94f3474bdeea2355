import type { LucidModel } from '@adonisjs/lucid/types/model'
import { currentLocale, t } from '../../i18n/index.js'
import { Live } from '../../live/internal.js'
import {
  type CheckedMember,
  type CheckedSort,
  type CheckedWhere,
  describeModel,
  type Field,
  type FilterOptions,
  type ListOptions,
  type ModelDescription,
  type Page,
  type PlainRecord,
  type RecordOf,
  resource,
  type RowOf,
  titleOf,
} from '../../resources/internal.js'
import { forBothDialects, httpContext, mapValues, Pagination, raw } from '../../views/internal.js'
import { EmptyState, OptionalLink, PageScript } from '../layout/components.js'
import { shapeFor } from '../records/attributes.js'
import { MAX_COUNTED } from '../records/counts.js'
import { capitalize, humanize, plural, pluralize } from '../records/text.js'
import { Value } from '../records/value.js'
import type { Renderers } from '../routing/options.js'
import { pageQuery, pageUrlWith } from '../routing/urls.js'
import { visuallyHidden } from '../styles/elements.js'
import { table } from '../styles/table.js'
import { theme } from '../styles/theme.js'
import { type ColumnOptions, columnsOf, type TableColumn } from './columns.js'
import { alignment, type RowOptions, TableRow } from './row.js'
import { Totals, type TotalsOptions } from './totals.js'

/**
 * The props of `<ResourceTable>`.
 * @example const props: ResourceTableProps<typeof Ticket> = { of: Ticket, sort: '-createdAt' }
 */
export interface ResourceTableProps<Model extends LucidModel> extends FilterOptions {
  of: Model
  /** The columns, in order: fields, relations, and names that `render` has. */
  fields?: readonly string[]
  /** The order until the viewer chooses one. */
  sort?: string
  perPage?: number
  /** The numeric columns to add up. `avg:`, `min:` or `max:` may stand before a name. */
  totals?: readonly string[]
  /** Where a record's first cell leads. */
  href?: (record: RecordOf<Model>) => string
  render?: Renderers<RecordOf<Model>>
  /** Shown if there are no records. */
  empty?: JSX.Element
  /** Needed if a page has several tables: its URL then holds `<name>.sort` and `<name>.page`. */
  name?: string
}

/** The props, with the names that were written in them checked against the model. */
interface CheckedProps<
  Model extends LucidModel,
  Sort,
  Where,
  Name,
  Extra extends string,
> extends Omit<ResourceTableProps<Model>, 'fields' | 'sort' | 'where' | 'render'> {
  /** The columns, in order: fields, relations, and names that `render` has. */
  fields?: readonly CheckedMember<RowOf<Model>, Name, Extra>[]
  /** The order until the viewer chooses one. */
  sort?: CheckedSort<RowOf<Model>, Sort>
  where?: CheckedWhere<RowOf<Model>, Where>
  render?: Renderers<RecordOf<Model>> & Partial<Record<Extra, unknown>>
}

/**
 * A live table of the records that the viewer may list, with sorting and paging.
 *
 * @example
 * <ResourceTable of={Ticket} where={{ projectId }} href={({ id }) => `/tickets/${id}`} />
 */
export const ResourceTable = forBothDialects(
  <
    Model extends LucidModel,
    const Sort = unknown,
    const Where = unknown,
    const Name = unknown,
    Extra extends string = never,
  >(
    props: CheckedProps<Model, Sort, Where, Name, Extra>
  ): JSX.Element => {
    const {
      of: Model,
      filter,
      where,
      timeZone = currentLocale().timeZone,
      perPage,
      href,
      ...rest
    } = props as ResourceTableProps<Model>
    const records = resource<LucidModel>(Model, httpContext())

    return (
      <div class={theme}>
        <Table
          {...rest}
          model={describeModel(Model)}
          href={href as TableProps['href']}
          load={(options) => records.list({ ...options, filter, where, timeZone, perPage })}
          aggregate={(select) => records.aggregate({ filter, where, timeZone, select })}
        />
      </div>
    )
  },
  { empty: raw, render: (render) => mapValues(render, raw) }
)

interface TableProps extends ColumnOptions, RowOptions, TotalsOptions {
  model: ModelDescription
  load(options: Omit<ListOptions, 'cursor'>): Promise<Page>
  sort?: string
  /** Prefixes its `sort` and `page` parameters, for a page with several tables. */
  name?: string
  /** Names it for screen readers. */
  title?: string
  /** Shown if there are no records. */
  empty?: JSX.Element
  /** For a many-to-many: the values of each link, which get the last columns. */
  pivot?: Field[]
  /** Gives the keys of those records that get a checkbox. */
  selectable?(records: PlainRecord[]): Promise<Set<string>>
}

/** One page of records, with its order and its page number in the URL. */
export async function Table(props: TableProps): Promise<string> {
  const { model, name, pivot = [] } = props
  const ctx = httpContext()
  const prefix = name ? `${name}.` : ''
  const parameters = { sort: `${prefix}sort`, page: `${prefix}page`, total: `${prefix}total` }
  const query = pageQuery(ctx)
  const sort = query.get(parameters.sort) || props.sort
  const page = query.get(parameters.page) ?? undefined

  const columns = await columnsOf(ctx, model, props)
  const { fields, include } = await shapeFor(ctx, model, columns)
  const render = { ...props.render }
  for (const field of pivot) {
    columns.push({ name: `pivot.${field.name}`, label: titleOf(field) })
    render[`pivot.${field.name}`] = (record) => (
      <Value of={{ name: field.name, label: '', field }} record={record.pivot} brief />
    )
  }
  if (pivot.length > 0) fields.push('pivot')
  const countUpTo = query.get(parameters.total) === 'exact' ? undefined : MAX_COUNTED
  const list = await props.load({ fields, include, sort, page, countUpTo })
  const selectable = await props.selectable?.(list.records)
  const selects = Boolean(selectable?.size)
  const title =
    props.title ?? (name ? currentLocale().text(humanize(name)) : capitalize(plural(model)))

  const sortUrl = (by: string) =>
    pageUrlWith(ctx, {
      [parameters.sort]: sort === by ? `-${by}` : by,
      [parameters.page]: undefined,
    })

  const rows = (
    <div class={`${table}-scroll`} role="group" tabindex={0} aria-label={title}>
      <table>
        <thead>
          <tr>
            {selects && (
              <th class={`${table}-select`} scope="col">
                <SelectAll />
              </th>
            )}
            {columns.map((column) => (
              <Heading column={column} sort={sort} urlFor={sortUrl} />
            ))}
          </tr>
        </thead>
        <tbody>
          {list.records.map((record) => (
            <TableRow
              {...props}
              columns={columns}
              render={render}
              record={record}
              selectable={selects ? selectable : undefined}
            />
          ))}
        </tbody>
        {list.records.length > 0 && (
          <Totals
            {...props}
            columns={columns}
            hasSelection={selects}
            isPaged={list.records.length < list.total}
          />
        )}
      </table>
    </div>
  )
  const empty =
    list.total > 0 ? (
      <EmptyState title={t('list.pastEnd')} />
    ) : (
      (props.empty ?? (
        <EmptyState title={t('list.none', { plural: plural(model), lower: plural(model) })} />
      ))
    )

  return (
    <div class={table}>
      {list.records.length > 0 ? rows : empty}
      {list.total > 0 && (
        <div class={`${table}-footer`}>
          {list.records.length === list.total ? (
            pluralize(list.total, model)
          ) : (
            <Pagination of={list} param={parameters.page} label={t('list.pagesOf', { title })} />
          )}
          {list.exceedsTotal === true && (
            <a href={pageUrlWith(ctx, { [parameters.total]: 'exact' })} data-turbo-prefetch="false">
              {t('arranging.countAll')}
            </a>
          )}
        </div>
      )}
      <Live />
    </div>
  )
}

function Heading(props: { column: TableColumn; sort?: string; urlFor(by: string): string }) {
  const { column, sort, urlFor } = props
  const [first] = sort?.split(',') ?? []
  const order = { [`${column.sort}`]: 'ascending', [`-${column.sort}`]: 'descending' }[first]

  return (
    <th scope="col" class={alignment(column)} aria-sort={column.sort && order}>
      <OptionalLink href={column.sort && urlFor(column.sort)} text={column.label} />
    </th>
  )
}

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-select-all': HtmlTag
    }
  }
}

function SelectAll(): JSX.Element {
  return (
    <>
      <span class={visuallyHidden}>{t('list.selection')}</span>
      <anemone-select-all>
        <input type="checkbox" aria-label={t('list.selectAll')} />
      </anemone-select-all>
      <PageScript />
    </>
  )
}
