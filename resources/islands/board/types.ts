import type { Status } from '#models/ticket'

export interface Card {
  id: number
  title: string
  href: string
  labels: string[]
  points: number | null
  due: string | null
  assignee?: string
  updatedAt: string
}

export interface Column {
  status: Status
  name: string
  /** All its tickets, of which `cards` may be the newest only. */
  total: number
  cards: Card[]
}
