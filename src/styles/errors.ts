/** A style that cannot be compiled. It is a plain `Error` because islands throw it in browsers too. */
export const E_INVALID_STYLE = class InvalidStyle extends Error {
  code = 'E_INVALID_STYLE'

  constructor(problem: string) {
    super(`Invalid style: ${problem}`)
  }
}
