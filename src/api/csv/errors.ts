import { ResourceError } from '../../http/errors.js'
import { t } from '../../i18n/index.js'
import type { FileOptions } from './options.js'

/** How many errors an answer or a page lists. */
export const MAX_ERRORS = 100

/** One reason why a file, or one of its rows, was not imported. */
export interface CsvError {
  /** Where the row begins, counting from 1. */
  line?: number
  /** The header of the column, as the file spells it. */
  column?: string
  field?: string
  rule: string
  /** The cause, without the place. */
  message: string
  /** The import option that would resolve it. */
  option?: keyof FileOptions
  /** The HTTP status that fits: 403 for a forbidden row, 409 for a conflict, mostly 422. */
  status: number
}

export type CsvProblem = Omit<CsvError, 'status'>

/** What is wrong with a file, or with one of its rows. */
export class InvalidCsvError extends ResourceError {
  static status = 422
  static code = 'E_INVALID_CSV'

  constructor(readonly problems: CsvProblem[]) {
    super(describeCsvError(problems[0]))
  }

  get csvErrors(): CsvError[] {
    return this.problems
      .slice(0, MAX_ERRORS)
      .map((problem) => ({ ...problem, status: this.status }))
  }
}

/** An error as one sentence, with its place. */
export function describeCsvError({ line, column, message }: CsvProblem): string {
  if (line === undefined) return message
  return column === undefined
    ? t('csv.atLine', { line, message })
    : t('csv.atCell', { line, column, message })
}
