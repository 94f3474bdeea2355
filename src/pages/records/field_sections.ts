import type { ModelDescription } from '../../resources/internal.js'
import type { FieldSections } from '../routing/options.js'
import { titleFromName } from './text.js'

/** Divides what a page shows among its sections. The rest comes last, with no title. None is empty. */
export function intoSections<Item>(
  model: ModelDescription,
  sections: FieldSections,
  items: Item[],
  nameOf: (item: Item) => string
): { title?: string; items: Item[] }[] {
  const rest = new Set(items)
  const take = (name: string) =>
    items.filter((item) => nameOf(item) === attributeName(model, name) && rest.delete(item))

  const titled = Object.entries(sections).map(([name, fields]) => ({
    title: titleFromName(name, `models.${model.name}.sections.${name}`),
    items: fields.flatMap(take),
  }))
  return [...titled, { items: [...rest] }].filter((section) => section.items.length > 0)
}

/** A belongs-to goes by the name of its foreign key. */
export const attributeName = ({ relations }: ModelDescription, name: string): string =>
  relations.get(name)?.foreignKey?.name ?? name
