/** Milliseconds on a clock that the machine's processes share. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6
