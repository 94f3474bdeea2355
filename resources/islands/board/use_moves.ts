import { actions, useSignal } from 'adonis-anemone/islands'
import { useLayoutEffect } from 'preact/hooks'
import type boardActions from '#actions/board'
import type { Status } from '#models/ticket'
import { place } from './place.js'
import type { Card, Column } from './types.js'

const server = actions<typeof boardActions>('/actions/board')

interface Move {
  id: number
  status: Status
  savedAt?: string
}

/** Moves go to the server one at a time, so that the last one made is the last one saved. */
let lastSent: Promise<unknown> = Promise.resolve()

/** Shows each move at once, on top of the server's columns, and takes it back if it is refused. */
export function useMoves(served: Column[]) {
  const moves = useSignal<Move[]>([])
  const refusal = useSignal('')

  // A move is over when a live refresh brings the card as it was saved, or newer.
  useLayoutEffect(() => {
    const cards = served.flatMap((column) => column.cards)
    moves.value = moves.value.filter(
      ({ id, savedAt }) =>
        !savedAt || cards.some((card) => card.id === id && card.updatedAt < savedAt)
    )
  }, [served])

  async function move({ id, title }: Card, status: Status) {
    const made: Move = { id, status }
    moves.value = [...moves.value, made]
    refusal.value = ''

    const sent = lastSent.then(() => server.move.try({ id, status }))
    lastSent = sent
    const { data, error } = await sent

    if (error) {
      moves.value = moves.value.filter((other) => other !== made)
      refusal.value = `“${title}” was not moved. ${error.message}.`
    } else {
      made.savedAt = data.updatedAt
    }
  }

  const columns = moves.value.reduce((shown, { id, status }) => place(shown, id, status), served)
  return { columns, move, refusal }
}
