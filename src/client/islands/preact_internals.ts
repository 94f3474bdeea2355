import { type ComponentType, h, type VNode } from 'preact'

/** The private fields of a node that are used here. package.json admits only the tested Preact. */
interface Internals {
  type: unknown
  /** Where `useId` counts from. */
  __m?: [prefix: string, count: number]
  /** Its children. */
  __k?: (Internals | null)[]
  /** Its DOM node. */
  __e?: Node
}

/** The top of an island's tree. `useId` counts from zero in every tree, so each needs a prefix. */
export function rootNode<Props extends object>(
  Component: ComponentType<Props>,
  props: Props,
  idPrefix: string
): VNode<Props> {
  const node = h(Component, null) as VNode<Props>
  // `h` would keep a prop that is called `ref` or `key` for itself.
  Object.assign(node.props, props)
  return Object.assign(node, { __m: [idPrefix, 0] })
}

/** The outermost DOM nodes that a node has rendered. */
export function domNodesOf(node: Internals | null): Node[] {
  if (typeof node?.type === 'function') return node.__k?.flatMap(domNodesOf) ?? []
  return node?.__e ? [node.__e] : []
}
