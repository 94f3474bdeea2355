import type { CallExpression, Node, ObjectLiteralExpression } from 'ts-morph'

// `ts-morph` is the assembler's, not ours, so nodes are told apart by name and not by its guards.
export const isKind = (node: Node | undefined, kind: string): boolean =>
  node?.getKindName() === kind

/** The object literal that the first call of this function is given. */
export function optionsOfCall(root: Node, name: string): ObjectLiteralExpression | undefined {
  const call = root.getFirstDescendant(
    (node) =>
      isKind(node, 'CallExpression') && (node as CallExpression).getExpression().getText() === name
  ) as CallExpression | undefined
  return asObject(call?.getArguments()[0])
}

export function valueOf(
  object: ObjectLiteralExpression | undefined,
  key: string
): Node | undefined {
  const property = object?.getProperty(key)
  return isKind(property, 'PropertyAssignment') ? property!.getLastChild() : undefined
}

export function asObject(node: Node | undefined): ObjectLiteralExpression | undefined {
  return isKind(node, 'ObjectLiteralExpression') ? (node as ObjectLiteralExpression) : undefined
}
