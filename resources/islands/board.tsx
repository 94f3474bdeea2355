/** @jsxImportSource preact */
import { bind, island, useSignal } from 'adonis-anemone/islands'
import { BoardColumn } from './board/column.js'
import type { Card, Column } from './board/types.js'
import { useGlide } from './board/use_glide.js'
import { useHand } from './board/use_hand.js'
import { useMoves } from './board/use_moves.js'

function Board({ columns, mayMove }: { columns: Column[]; mayMove: boolean }) {
  const filter = useSignal('')
  const moves = useMoves(columns)
  const hand = useHand(moves.columns, moves.move)
  const board = useGlide()

  const words = filter.value.toLowerCase().match(/\S+/g) ?? []
  const matches = ({ id, title, labels, assignee }: Card) => {
    const text = [`#${id}`, title, assignee, ...labels].join(' ').toLowerCase()
    return words.every((word) => text.includes(word))
  }

  return (
    <div class="board" ref={board} onKeyDown={hand.onKeyDown}>
      <input
        class="field-control board-filter"
        type="search"
        placeholder="Filter by title, label or person"
        aria-label="Filter the board"
        {...bind(filter)}
      />

      <div class="board-columns">
        {hand.columns.map((column) => (
          <BoardColumn
            key={column.status}
            column={column}
            filter={words.length > 0 ? matches : undefined}
            hand={mayMove ? hand : undefined}
          />
        ))}
      </div>

      <p class="visually-hidden" role="status">
        {hand.announcement}
      </p>
      <div role="alert">
        {moves.refusal.value && (
          <p class="board-refusal">
            {moves.refusal}
            <button onClick={() => (moves.refusal.value = '')}>Dismiss</button>
          </p>
        )}
      </div>
    </div>
  )
}

export default island('board', Board)
