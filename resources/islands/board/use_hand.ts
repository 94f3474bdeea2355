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

  function pickUp(card: Card, from: Column, isDragged: boolean) {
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

  // A dragged card follows the pointer. One that the keyboard holds shows where it would land.
  const { card, over, isDragged } = held.value ?? {}
  const shown = card && over && !isDragged ? place(columns, card.id, over.status) : columns

  return {
    held: held.value,
    columns: shown,
    announcement,
    pickUp,
    holdOver,
    drop,
    cancel,
    onKeyDown,
  }
}
