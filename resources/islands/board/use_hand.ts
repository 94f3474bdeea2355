import { useSignal } from 'adonis-anemone/islands'
import type { Status } from '#models/ticket'
import { place } from './place.js'
import type { Card, Column } from './types.js'

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }

interface Held {
  card: Card
  from: Column
  over: Column
  isDragged: boolean
}

export type Hand = ReturnType<typeof useHand>

/** The card that has been picked up, by pointer or by keyboard, and what to announce of it. */
export function useHand(columns: Column[], move: (card: Card, status: Status) => void) {
  const held = useSignal<Held | undefined>(undefined)
  const announcement = useSignal('')

  const columnOf = ({ id }: Card) =>
    columns.find(({ cards }) => cards.some((card) => card.id === id))

  function pickUp(card: Card, isDragged: boolean) {
    const from = columnOf(card)!
    held.value = { card, from, over: from, isDragged }
    announcement.value = `Picked up “${card.title}” in ${from.name}. Choose a column with the arrow keys, then press Space to drop it or Escape to cancel.`
  }

  function holdOver(status: string | undefined) {
    if (!held.value) return
    const over = columns.find((column) => column.status === status) ?? held.value.from
    if (over.status === held.value.over.status) return

    held.value = { ...held.value, over }
    announcement.value = `Over ${over.name}.`
  }

  function drop() {
    if (!held.value) return
    const { card, from, over } = held.value
    const isMoved = over.status !== from.status

    held.value = undefined
    announcement.value = `“${card.title}” ${isMoved ? 'moved to' : 'stays in'} ${over.name}.`
    if (isMoved) move(card, over.status)
  }

  function cancel() {
    holdOver(undefined)
    drop()
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!held.value || event.target instanceof HTMLInputElement) return
    if (event.key === 'Escape') return cancel()
    if (!(event.key in STEPS)) return

    event.preventDefault()
    const at = columns.findIndex(({ status }) => status === held.value?.over.status)
    const next = columns[at + STEPS[event.key]]
    if (next) holdOver(next.status)
  }

  // Somebody else may delete the card meanwhile.
  const inHand = held.value && columnOf(held.value.card) && held.value

  // A dragged card follows the pointer. One that the keyboard holds shows where it would land.
  const isPreviewed = inHand && !inHand.isDragged
  const shown = isPreviewed ? place(columns, inHand.card.id, inHand.over.status) : columns

  return {
    held: inHand,
    columns: shown,
    announcement,
    pickUp,
    holdOver,
    drop,
    cancel,
    onKeyDown,
  }
}
