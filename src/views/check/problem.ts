import type ts from 'typescript'

/** Where a value lands, which decides what makes it safe. */
export type Place = 'html' | 'attribute' | 'url' | 'code'

const ADVICE = {
  'text': 'This text is written as HTML. Add "safe" to its element, or wrap it in escapeHtml().',
  'markup': 'This text is passed where HTML is expected. Wrap it in escapeHtml().',
  'return': 'This component returns text as HTML. Wrap it in escapeHtml().',
  'script': 'This value is written as code. Pass data with escapeJson().',
  'attribute': 'Kita does not escape "&" in an attribute. Use escapeHtml() or attrs().',
  'url': 'This URL could be "javascript:". Use escapeUrl(), route() or attrs().',
  'code-attribute':
    'This attribute is code or raw HTML. Put the value in a data attribute instead.',
  'style': 'This value could add CSS of its own. Use css(), s() or attrs({ style: { ... } }).',
  'spread': 'These attributes are written unchecked. Spread attrs(...) instead.',
  'double-escape': 'With "safe", the markup or escaped text in here is escaped again.',
}

export type Rule = keyof typeof ADVICE

export interface Problem {
  file: string
  line: number
  column: number
  rule: Rule
  message: string
  /** The line of source that it is in. */
  source: string
}

export function problemAt(node: ts.Node, rule: Rule): Problem {
  const file = node.getSourceFile()
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart())

  return {
    file: file.fileName,
    line: line + 1,
    column: character + 1,
    rule,
    message: ADVICE[rule],
    source: file.text.split('\n')[line].trim(),
  }
}
