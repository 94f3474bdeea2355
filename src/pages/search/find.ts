import { settings } from '../../config/index.js'
import { ResourceError } from '../../http/index.js'
import type { Field, PlainRecord } from '../../resources/internal.js'
import { labelFields, labelOf, permissionsOn, recordsOf } from '../records/record.js'
import { exactMatchFilter, searchWithKey } from '../records/search.js'
import { isSecret } from '../records/text.js'
import { hasOwnMiddleware } from '../routing/checks.js'
import type { Section, Site } from '../routing/site.js'

const RECORDS_PER_RESOURCE = 5

/** One request stops at the first of these that it reaches, and the viewer can go on from there. */
const MAX_RESOURCES = 100
const MAX_RESOURCES_WITH_MATCHES = 10
const MAX_MILLISECONDS = 1000

export interface Matches {
  section: Section
  records: PlainRecord[]
  /** The fields that were searched, apart from the label. */
  texts: Field[]
  hasMore: boolean
}

export interface Findings {
  matches: Matches[]
  failed: Section[]
  /** Those that have not been searched yet. */
  rest: Section[]
}

/** A resource's own middleware has not run for the search, and might refuse this viewer. */
export async function searchedSections(site: Site): Promise<Section[]> {
  const { search } = site.options
  const listed = await site.listedSections()
  if (search === true) return listed.filter(({ definition }) => !hasOwnMiddleware(definition))
  return (search || []).flatMap((name) => listed.find((section) => section.name === name) ?? [])
}

/** Searches one resource after another, so that it never takes more than one connection. */
export async function findRecords(sections: Section[], text: string): Promise<Findings> {
  const findings: Findings = { matches: [], failed: [], rest: [...sections] }
  const deadline = performance.now() + MAX_MILLISECONDS

  for (const section of sections.slice(0, MAX_RESOURCES)) {
    findings.rest.shift()
    try {
      const matches = await matchesIn(section, text)
      if (matches.records.length > 0) findings.matches.push(matches)
    } catch (error) {
      if (!(error instanceof ResourceError)) throw error
      if (error.status >= 500) section.site.ctx.logger.warn({ err: error }, 'A search failed')
      findings.failed.push(section)
    }
    if (findings.matches.length === MAX_RESOURCES_WITH_MATCHES) break
    if (performance.now() > deadline) break
  }
  return findings
}

/** The list's own search. It is not sorted, so the database can stop at the first matches. */
async function matchesIn(section: Section, text: string): Promise<Matches> {
  const { site, model } = section
  const { queryable } = await permissionsOn(site.ctx, model)
  const texts = model.storedFields.filter(
    (field) =>
      field.kind === 'string' &&
      queryable.includes(field.name) &&
      !isSecret(field) &&
      !model.labels.includes(field)
  )
  const fields = [...(await labelFields(site.ctx, model)), ...texts.map(({ name }) => name)]
  const perPage = Math.min(RECORDS_PER_RESOURCE, settings().limits.maxPerPage)
  const list = (filter: string) =>
    recordsOf(site.ctx, model).list({ filter, fields, perPage, countUpTo: perPage })

  const found = await list(searchWithKey(text, model, queryable))
  const hasMore = found.exceedsTotal === true
  const exactFilter = hasMore && exactMatchFilter(model, text, queryable)
  const exact = exactFilter ? await list(exactFilter) : { records: [] }

  const identity = (record: PlainRecord) => JSON.stringify(record)
  const isExact = new Set(exact.records.map(identity))
  const inLabel = (record: PlainRecord) =>
    Number(labelOf(record).toLowerCase().includes(text.toLowerCase()))
  const others = found.records
    .filter((record) => !isExact.has(identity(record)))
    .sort((one, other) => inLabel(other) - inLabel(one))
  return { section, records: [...exact.records, ...others].slice(0, perPage), texts, hasMore }
}
