/** @jsxImportSource preact */
import { followPress } from './drag.js'
import type { Card } from './types.js'
import type { Hand } from './use_hand.js'

export function BoardCard({ card, hand }: { card: Card; hand?: Hand }) {
  const held = hand?.held?.card.id === card.id ? hand.held : undefined
  const classes = ['card', hand && 'movable', held && 'held', held?.isDragged && 'dragged']

  function onPointerDown(event: PointerEvent) {
    // A finger anywhere but on the grip scrolls the page.
    const mayDrag = event.pointerType === 'mouse' || (event.target as Element).closest('.card-grip')
    if (!hand || held || event.button !== 0 || !mayDrag) return

    followPress(event, {
      onStart: () => hand.pickUp(card, true),
      onOver: (element) => hand.holdOver(element?.closest<HTMLElement>('.column')?.dataset.status),
      onDrop: hand.drop,
      onCancel: hand.cancel,
    })
  }

  return (
    <li
      id={`ticket-${card.id}`}
      class={classes.filter(Boolean).join(' ')}
      onPointerDown={onPointerDown}
    >
      {hand && (
        <button
          class="card-grip"
          aria-label={`Move ${card.title}`}
          aria-pressed={held !== undefined}
          onClick={() => (held ? hand.drop() : hand.pickUp(card, false))}
        >
          <GripIcon />
        </button>
      )}
      <a href={card.href} draggable={false}>
        {card.title}
      </a>
      <Details card={card} />
    </li>
  )
}

function Details({ card: { id, labels, points, due, assignee } }: { card: Card }) {
  return (
    <>
      {labels.length > 0 && (
        <p class="row">
          {labels.map((label) => (
            <span class="badge">{label}</span>
          ))}
        </p>
      )}
      <p class="row muted card-facts">
        <span>#{id}</span>
        {points !== null && <span>{points === 1 ? '1 point' : `${points} points`}</span>}
        {due && <span>Due {due}</span>}
        {assignee && <span class="card-assignee">{assignee}</span>}
      </p>
    </>
  )
}

function GripIcon() {
  return (
    <svg viewBox="0 0 16 16" width="16" height="16" fill="currentColor" aria-hidden="true">
      {[3, 8, 13].flatMap((y) => [5.5, 10.5].map((x) => <circle cx={x} cy={y} r="1.4" />))}
    </svg>
  )
}
