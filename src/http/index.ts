/**
 * The HTTP code that the interfaces share: errors, request parsing and the registry of APIs.
 *
 * - `ResourceError` is the base class of the errors whose message a caller may see.
 * - `toProblem` turns any error into a `Problem` (RFC 9457), and `sendProblem` sends it.
 *   `answerWithProblems` makes a route do that for its handler and its middleware.
 * - `jsonBody` and `queryParameters` read a request as it was sent, without the app's parsers.
 * - `Mounts` records each `router.resourceful` call as a `Mount`. Other parts register extra
 *   routes and security schemes there, so they need not import `api/`.
 * - The provider gives error pages Shield's headers, explains a 400 that the app's own code caused,
 *   and keeps file servers off SQLite databases.
 *
 * A request skips the app's body parser, is read by `jsonBody`, and reaches its handler. An error
 * thrown at any step is sent as problem details.
 */
export * from './errors.js'
export { causedByName, earlyCallSite, withCallSite } from './mistakes.js'
export * from './key_segments.js'
export * from './mounts.js'
export * from './problem.js'
export * from './parsers.js'
export * from './routes.js'
