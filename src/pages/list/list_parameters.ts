import type { HttpContext } from '@adonisjs/core/http'
import { E_INVALID_QUERY } from '../../http/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import {
  choiceTitle,
  E_INVALID_FILTER,
  type Field,
  type FilterOptions,
  keyFilter,
  type ModelDescription,
  phrase,
  quoted,
  type Relation,
} from '../../resources/internal.js'
import {
  type Attribute,
  attributesNamed,
  attributesOf,
  isCompositeReference,
} from '../records/attributes.js'
import { permissionsOn, recordsOf } from '../records/record.js'
import {
  canChoose,
  type Choice,
  choicesOf,
  containing,
  findChoices,
  mergeChoices,
  searchWithKey,
} from '../records/search.js'
import { booleanChoices, isSecret, isTypedLocally, valueText } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { pageQuery, withQuery } from '../routing/urls.js'
import { type NamedView, viewsOf } from './views.js'

const FILTER_PARAMETER = /\.(is|contains|from|to)$/

/** The view, search, filters, sort and page size in a list's URL. */
export class ListParameters {
  readonly ctx: HttpContext
  readonly model: ModelDescription

  constructor(
    private section: Section,
    readonly parameters: URLSearchParams,
    readonly filters: ListFilter[],
    readonly views: NamedView[]
  ) {
    this.ctx = section.site.ctx
    this.model = section.model
  }

  static async of(section: Section): Promise<ListParameters> {
    const parameters = pageQuery(section.site.ctx)
    const filters = await filtersOf(section, parameters)
    return new ListParameters(section, parameters, filters, await viewsOf(section))
  }

  get view(): NamedView | undefined {
    return this.views.find(({ name }) => name === this.get('view'))
  }

  /** The order until the viewer chooses one. */
  get defaultSort(): string | undefined {
    return this.view?.sort ?? this.section.definition.sort
  }

  /** The list in this view, with no search or filter. */
  get unfilteredUrl(): string {
    return withQuery(this.section.url, this.view ? { view: this.view.name } : {})
  }

  get(name: string): string {
    return this.parameters.get(name) ?? ''
  }

  get activeFilters(): ListFilter[] {
    return this.filters.filter(({ parameter }) => this.get(parameter))
  }

  get isFiltered(): boolean {
    return Boolean(this.get('q') || this.get('filter') || this.activeFilters.length)
  }

  /** The view, the search, the controls and the typed filter together. Throws if a part is wrong. */
  async conditions(view = this.view): Promise<FilterOptions> {
    this.#rejectUnknownFilters()

    // Checked alone, so that an error's position is one in the text that was typed.
    const typed = this.get('filter')
    await this.#check(typed)

    const clauses = [view?.filter?.trim(), await this.#search(), typed.trim() && typed]
    for (const filter of this.activeFilters) clauses.push(await this.#clauseOf(filter))
    const filter = clauses
      .filter(Boolean)
      .map((clause) => `(${clause})`)
      .join(' ')
    return { filter, where: view?.where, timeZone: currentLocale().timeZone }
  }

  async #search(): Promise<string> {
    const { queryable } = await permissionsOn(this.ctx, this.model)
    return searchWithKey(this.get('q').trim(), this.model, queryable)
  }

  async #clauseOf({ parameter, label, clause }: ListFilter): Promise<string> {
    const value = this.get(parameter)
    try {
      await this.#check(clause(value))
      return clause(value)
    } catch (cause) {
      if (!(cause instanceof E_INVALID_FILTER)) throw cause
      throw new E_INVALID_QUERY(t('list.badValue', { value: quoted(value), label }), { cause })
    }
  }

  /** Ignoring one would show, or export, more than the URL says. */
  #rejectUnknownFilters(): void {
    if (this.section.definition.views && this.get('view') && !this.view)
      throw new E_INVALID_QUERY(t('arranging.unknownView', { name: quoted(this.get('view')) }))

    for (const name of this.parameters.keys()) {
      const isKnown = this.filters.some(({ parameter }) => parameter === name)
      if (FILTER_PARAMETER.test(name) && !isKnown) {
        throw new E_INVALID_QUERY(t('list.unknownFilter', { name: quoted(name) }))
      }
    }
  }

  #check(filter: string): Promise<void> {
    return recordsOf(this.ctx, this.model).check({ filter })
  }
}

const EMPTY = '(empty)'

/** One control of the filter panel, and one parameter of the list's URL. */
export interface ListFilter {
  parameter: string
  /** The attribute's label, and how the value relates to it: "Points", "from". */
  label: string
  operator: 'is' | 'contains' | 'from' | 'to'
  type: 'text' | 'number' | 'decimal' | 'date' | 'select'
  choices?: Choice[]
  /** A value in the viewer's language, unless it is a choice or plain text. */
  display?(value: string): string
  /** The clause of the filter language that a value stands for. */
  clause(value: string): string
}

/** The chosen `filters`, and any other that the URL uses, since a link or a bookmark may. */
function filteredAttributes({ model, definition }: Section, query: URLSearchParams): Attribute[] {
  const all = attributesOf(model)
  if (!definition.filters) return all

  const chosen = attributesNamed(model, definition.filters)
  const used = [...query.keys()]
    .filter((key) => FILTER_PARAMETER.test(key))
    .map((key) => key.replace(FILTER_PARAMETER, ''))
  const others = all
    .filter(({ name, relation }) => used.some((one) => one === name || one === relation?.name))
    .filter(({ name }) => !chosen.some((one) => one.name === name))
  return [...chosen, ...others]
}

/** The controls for those of them that the viewer may filter by. */
async function filtersOf(section: Section, query: URLSearchParams): Promise<ListFilter[]> {
  const { model, site } = section
  const { ctx } = site
  const { queryable, queryableRelations } = await permissionsOn(ctx, model)
  const filters = []

  for (const attribute of filteredAttributes(section, query)) {
    const { field, relation, label } = attribute
    if (
      relation &&
      queryableRelations.includes(relation.name) &&
      (await canChoose(ctx, relation))
    ) {
      if (field || relation.pivot || isCompositeReference(attribute))
        filters.push(...(await byRelation(ctx, attribute, relation, query)))
    } else if (field?.supports('equality') && queryable.includes(field.name) && !isSecret(field)) {
      filters.push(...byField(field, label))
    }
  }
  return filters
}

function byField(field: Field, label: string): ListFilter[] {
  const { name, kind, type, nullable } = field
  const mayBeEmpty = nullable && !field.storedForm?.hidesNull
  const among = (choices: Choice[]) => [selectFilter(name, name, label, choices, mayBeEmpty)]

  if (type.enum)
    return among(type.enum.map((value) => ({ value, label: choiceTitle(field, value) })))
  if (kind === 'boolean') return among(booleanChoices())
  if (type.format === 'uuid' || !field.supports(kind === 'string' ? 'text' : 'order'))
    return [{ ...selectFilter(name, name, label, [], false), type: 'text' }]
  if (kind === 'string') return [containsFilter(name, [name], label)]

  const plainType = field.isNumeric ? 'number' : 'date'
  return (['from', 'to'] as const).map((operator) => ({
    parameter: `${name}.${operator}`,
    label,
    operator,
    type: isTypedLocally(field) ? 'decimal' : plainType,
    display: (value) => (currentLocale().isChosen ? valueText(field, value) : value),
    clause: (value) => `${name}:${operator === 'from' ? '>=' : '<='}${phrase(value)}`,
  }))
}

/** A few records are offered in a list. Among many, the viewer types a part of the label. */
async function byRelation(
  ctx: HttpContext,
  { field, label }: Attribute,
  { name, target }: Relation,
  query: URLSearchParams
): Promise<ListFilter[]> {
  const { queryable } = await permissionsOn(ctx, target)
  const { choices, isComplete } = await findChoices(ctx, target)
  const key = target.primaryKey
  const chosen = query.getAll(`${name}.is`).filter((one) => one && one !== EMPTY)
  const filters = []

  if (
    (isComplete || query.has(`${name}.is`)) &&
    (field || key.names.every((part) => queryable.includes(part)))
  ) {
    const offered = mergeChoices(choices, await choicesOf(ctx, target, chosen.slice(0, 1)))
    const path = field?.name ?? `${name}.${key.names[0]}`
    const filter = selectFilter(name, path, label, offered, field?.nullable ?? true)
    // An empty group is refused, as a malformed key of one part is.
    const byParts = (value: string) =>
      value === EMPTY
        ? filter.clause(value)
        : `${name}:${keyFilter(target, value, queryable) ?? '()'}`
    filters.push(key.isComposite && !field ? { ...filter, clause: byParts } : filter)
  }

  const paths = target.labels
    .filter((one) => one.kind === 'string' && one.supports('text') && queryable.includes(one.name))
    .map((one) => `${name}.${one.name}`)
  if (paths.length > 0 && (!isComplete || query.has(`${name}.contains`))) {
    filters.push(containsFilter(name, paths, label))
  }
  return filters
}

function selectFilter(
  name: string,
  path: string,
  label: string,
  choices: Choice[],
  nullable: boolean
): ListFilter {
  return {
    parameter: `${name}.is`,
    label,
    operator: 'is',
    type: 'select',
    choices: nullable ? [...choices, { value: EMPTY, label: t('list.noValue') }] : choices,
    clause: (value) => (value === EMPTY ? `NOT _exists_:${path}` : `${path}:${phrase(value)}`),
  }
}

/** With several paths, each word may be in any of them. */
function containsFilter(name: string, paths: string[], label: string): ListFilter {
  const inAny = (text: string) => paths.map((path) => `${path}:${containing(text)}`).join(' OR ')
  const eachInAny = (text: string) => text.split(/\s+/).map((word) => `(${inAny(word)})`)
  return {
    parameter: `${name}.contains`,
    label,
    operator: 'contains',
    type: 'text',
    clause: (value) => (paths.length > 1 ? eachInAny(value.trim()).join(' ') : inAny(value)),
  }
}
