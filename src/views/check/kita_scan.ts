import { diagnoseJsxElement } from '@kitajs/ts-html-plugin/dist/util.js'
import ts from 'typescript'
import type { Scan } from './scan.js'

/**
 * Runs Kita's `xss-scan` on one element. It knows a string only by its type, so each that it
 * suspects is followed to its source before it counts.
 */
export function runKitaScan(scan: Scan, parent: ts.JsxElement | ts.JsxFragment): void {
  const diagnostics: ts.Diagnostic[] = []
  diagnoseJsxElement(ts as never, parent, scan.checker, diagnostics)

  for (const { code, start = 0 } of diagnostics) {
    if (String(code).endsWith('K602')) scan.report(parent, 'double-escape')
    if (!String(code).endsWith('K601')) continue

    const child = parent.children.find(({ pos, end }) => pos <= start && start < end)
    if (child && ts.isJsxExpression(child)) scan.expect(child.expression!, 'html', 'text')
  }
}
