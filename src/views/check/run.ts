import { checkViews } from './check_views.js'

export interface Logger {
  log(message: string): void
  success(message: string): void
}

/** Checks a project's views and prints each problem at its file and line. Gives their number. */
export function runCheck(root: string, logger: Logger): number {
  const { files, problems } = checkViews(root)

  for (const { file, line, column, message, source } of problems) {
    logger.log(`${file}:${line}:${column}  ${message}\n    ${source}\n`)
  }
  if (problems.length === 0) logger.success(`No unescaped text in ${files} view file(s)`)
  return problems.length
}
