import type { Status } from '#models/ticket'
import type { Column } from './types.js'

/** The columns as they would be with one card in another of them. */
export function place(columns: Column[], id: number, status: Status): Column[] {
  const card = columns.flatMap(({ cards }) => cards).find((other) => other.id === id)
  if (!card) return columns

  return columns.map((column) => {
    const others = column.cards.filter((other) => other !== card)
    const cards = column.status === status ? [...others, card].sort((a, b) => b.id - a.id) : others
    return { ...column, cards, total: column.total + cards.length - column.cards.length }
  })
}
