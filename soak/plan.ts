/** How large a run is. Each phase ends on a count of writes, so a slow machine does the same work. */
export interface Plan {
  projects: number
  /** The number of each kind: writers, lifecycles and concurrent editors. */
  writers: number
  readers: number
  feeds: number
  pages: number
  /** Acknowledged writes before a fault, during it, and after it. */
  writesPerStep: number
  kills: number
  /** Whether a database stays suspended until requests time out, or only until `/ready` fails. */
  waitsForTimeouts: boolean
  aborts: number
  /** Milliseconds between the last abort and the measuring. A feed is kept for two minutes. */
  waitAfterAborts: number
  /** Milliseconds that subscribers have to catch up, once the writers have stopped. */
  catchUpTimeout: number
}

export const FULL: Plan = {
  projects: 20,
  writers: 4,
  readers: 4,
  feeds: 500,
  pages: 500,
  writesPerStep: 100,
  kills: 3,
  waitsForTimeouts: true,
  aborts: 10_000,
  waitAfterAborts: 125_000,
  catchUpTimeout: 300_000,
}

export const SHORT: Plan = {
  projects: 4,
  writers: 2,
  readers: 2,
  feeds: 20,
  pages: 12,
  writesPerStep: 20,
  kills: 1,
  waitsForTimeouts: false,
  aborts: 400,
  waitAfterAborts: 0,
  catchUpTimeout: 120_000,
}
