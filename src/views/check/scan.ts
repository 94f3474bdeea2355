import type ts from 'typescript'
import { type Place, type Problem, problemAt, type Rule } from './problem.js'
import { Trust } from './trust.js'

/** One run over a project: what the rules ask with, and what they have found. */
export class Scan {
  readonly trust: Trust
  #found = new Map<ts.Node, Problem>()

  constructor(readonly checker: ts.TypeChecker) {
    this.trust = new Trust(checker)
  }

  get problems(): Problem[] {
    return [...this.#found.values()].sort(
      (a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column
    )
  }

  /** Reports each part of a value that is not safe in its place. */
  expect(value: ts.Expression, place: Place, rule: Rule): void {
    for (const doubt of this.trust.doubts(value, place)) this.report(doubt, rule)
  }

  report(node: ts.Node, rule: Rule): void {
    if (!this.#found.has(node)) this.#found.set(node, problemAt(node, rule))
  }
}
