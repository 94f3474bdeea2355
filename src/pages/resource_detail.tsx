import type { HttpContext } from '@adonisjs/core/http'
import { Live } from '../live/internal.js'
import type {
  CheckedMember,
  ModelDescription,
  PlainRecord,
  RowBehind,
} from '../resources/internal.js'
import { forBothDialects, httpContext, mapValues, raw } from '../views/internal.js'
import {
  type Attribute,
  attributesNamed,
  attributesOf,
  readableAmong,
  shapeFor,
} from './records/attributes.js'
import { intoSections } from './records/field_sections.js'
import { identify, recordsOf } from './records/record.js'
import { hasAttribute, Value } from './records/value.js'
import type { FieldSections, Renderers } from './routing/options.js'
import { detailSections, sectionCard } from './styles/arranging.js'
import { properties } from './styles/page.js'
import { theme } from './styles/theme.js'

/**
 * The props of `<ResourceDetail>`.
 * @example const props: ResourceDetailProps<Ticket> = { of: ticket, fields: ['status'] }
 */
export interface ResourceDetailProps<Item extends object = PlainRecord> {
  /** A record from `resource()`, or a Lucid row. It is read again under the viewer's rules. */
  of: Item
  /** In order: fields, relations, and names that `render` has. */
  fields?: readonly string[]
  /** Divides the fields among titled cards. Those that it leaves out come last. */
  sections?: FieldSections
  render?: Renderers
}

/** The props, with the names that were written in them checked against the model. */
interface CheckedProps<Item extends object, Name, Extra extends string> extends Pick<
  ResourceDetailProps<Item>,
  'of' | 'sections'
> {
  /** In order: fields, relations, and names that `render` has. */
  fields?: readonly CheckedMember<RowBehind<Item>, Name, Extra>[]
  render?: Renderers & Partial<Record<Extra, unknown>>
}

/**
 * A live list of those fields of a record that the viewer may read.
 *
 * @example
 * <ResourceDetail of={ticket} fields={['status', 'assignee', 'labels']} />
 */
export const ResourceDetail = forBothDialects(
  async <Item extends object, const Name = unknown, Extra extends string = never>(
    props: CheckedProps<Item, Name, Extra>
  ): Promise<string> => {
    const { model, key } = identify(props.of)
    const { record, attributes } = await readDetail(
      httpContext(),
      model,
      key,
      props as ResourceDetailProps<Item>
    )

    const list = (shown: Attribute[]) => (
      <dl class={properties}>
        {shown.map((attribute) => (
          <div>
            <dt>{attribute.label}</dt>
            <dd>
              <Value of={attribute} record={record} render={props.render} />
            </dd>
          </div>
        ))}
      </dl>
    )

    return (
      <div class={theme}>
        {props.sections ? (
          <div class={detailSections}>
            {intoSections(model, props.sections, attributes, ({ name }) => name).map(
              ({ title, items }) => (
                <section class={sectionCard}>
                  {title ? <h2>{title}</h2> : ''}
                  {list(items)}
                </section>
              )
            )}
          </div>
        ) : (
          list(attributes)
        )}
        <Live />
      </div>
    )
  },
  { render: (render) => mapValues(render, raw) }
)

async function readDetail(
  ctx: HttpContext,
  model: ModelDescription,
  key: string,
  { fields, sections = {}, render }: Omit<ResourceDetailProps, 'of'>
): Promise<{ record: PlainRecord; attributes: Attribute[] }> {
  const placed = attributesNamed(model, Object.values(sections).flat(), render)
  const usual = new Map([...attributesOf(model), ...placed].map((one) => [one.name, one]))
  const wanted = fields
    ? attributesNamed(model, fields, render)
    : [...usual.values()].filter(({ relation }) => !relation?.many)
  const readable = await readableAmong(ctx, model, wanted)
  const record = await recordsOf(ctx, model).read(key, await shapeFor(ctx, model, readable))
  return { record, attributes: readable.filter((attribute) => hasAttribute(record, attribute)) }
}
