/** @jsxImportSource preact */
import { For } from 'adonis-anemone/islands'
import { BoardCard } from './card.js'
import type { Card, Column } from './types.js'
import type { Hand } from './use_hand.js'

interface Props {
  column: Column
  filter?: (card: Card) => boolean
  /** Absent for somebody who may only look. */
  hand?: Hand
}

export function BoardColumn({ column, filter, hand }: Props) {
  const { status, name, total } = column
  const cards = filter ? column.cards.filter(filter) : column.cards
  const held = hand?.held
  const isTarget = held?.over.status === status

  function moveHere() {
    document.querySelector<HTMLElement>('.held .card-grip')?.focus({ preventScroll: true })
    hand?.holdOver(status)
    hand?.drop()
  }

  return (
    <section class={isTarget ? 'column target' : 'column'} aria-label={name} data-status={status}>
      <header>
        <h2>{name}</h2>
        <span class={`badge status-${status}`}>
          {filter ? `${cards.length} of ${total}` : total}
        </span>
        {held && !held.isDragged && !isTarget && <button onClick={moveHere}>Move here</button>}
      </header>
      <ul>
        <For each={cards} by={(card) => card.id}>
          {(card) => <BoardCard card={card} hand={hand} />}
        </For>
      </ul>
      {cards.length === 0 && <p class="muted">{filter ? 'Nothing matches' : 'No tickets'}</p>}
      {total > column.cards.length && (
        <p class="muted">{total - column.cards.length} older tickets are not shown</p>
      )}
    </section>
  )
}
