import { useLayoutEffect, useRef } from 'preact/hooks'

const GLIDE = { duration: 180, easing: 'ease-out' }

const cardsIn = (board: Element | null) => [...(board?.querySelectorAll('.card') ?? [])]

/**
 * A card in another column is another element. This has it glide over from where the old one was,
 * and take the focus along. Put the returned ref on the board.
 */
export function useGlide() {
  const board = useRef<HTMLDivElement>(null)

  // During a render, the page still shows the one before.
  const cards = cardsIn(board.current)
  const before = new Map(cards.map((card) => [card.id, card.getBoundingClientRect()]))
  const focused = cards.find((card) => card.matches(':focus-within'))

  useLayoutEffect(() => {
    if (!matchMedia('(prefers-reduced-motion: reduce)').matches) {
      for (const card of cardsIn(board.current)) glide(card, before.get(card.id))
    }
    if (focused && !focused.isConnected) {
      const card = document.getElementById(focused.id)
      card?.querySelector<HTMLElement>('.card-grip, a')?.focus()
    }
  })

  return board
}

function glide(card: Element, from: DOMRect | undefined) {
  if (!from || card.matches('.dragged')) return
  const to = card.getBoundingClientRect()
  const [x, y] = [from.x - to.x, from.y - to.y]
  if (Math.hypot(x, y) > 1) card.animate({ translate: [`${x}px ${y}px`, '0 0'], zIndex: 1 }, GLIDE)
}
