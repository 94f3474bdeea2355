import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { constants } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const MINIMUM_NODE = 24
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP']

export const root = fileURLToPath(new URL('../..', import.meta.url))

const firstParent = process.ppid
const nodeIsRecent = Number.parseInt(process.versions.node) >= MINIMUM_NODE
const bundledNode = join(
  root,
  'node_modules/node/bin',
  process.platform === 'win32' ? 'node.exe' : 'node'
)

/** Whether this process can run AdonisJS as it is, or must `relaunch` first. */
export function isReadyToRun(nodeOptions = []) {
  return nodeIsRecent && nodeOptions.every((option) => process.env.NODE_OPTIONS?.includes(option))
}

/** Runs this process's command line again, on a recent Node and with the given options. */
export function relaunch(nodeOptions = []) {
  const NODE_OPTIONS = [process.env.NODE_OPTIONS ?? '', ...nodeOptions].join(' ').trim()
  return runNode([...process.execArgv, ...process.argv.slice(1)], { NODE_OPTIONS })
}

/** Runs a script on a Node that AdonisJS supports: this one, or else the one in `node_modules`. */
export function runNode(args, env = {}) {
  if (!nodeIsRecent && !existsSync(bundledNode)) {
    fail(`This is Node ${process.versions.node}. Run "npm install" to get Node ${MINIMUM_NODE}.`)
  }
  const node = nodeIsRecent ? process.execPath : bundledNode
  const PATH = dirname(node) + delimiter + process.env.PATH
  return run(node, args, { env: { ...process.env, PATH, ...env } })
}

/** Runs a command in the foreground and passes signals on. If it fails, so does this process. */
export async function run(command, args, options = {}) {
  const child = spawn(command, args, { stdio: 'inherit', ...options })
  let interrupted = false
  const forward = (signal) => {
    interrupted = true
    child.kill(signal)
  }

  for (const signal of SIGNALS) process.on(signal, forward)
  const watch = whenAbandonedByNpm(() => forward('SIGTERM'))
  const [code, signal] = await once(child, 'exit')
  clearInterval(watch)
  for (const name of SIGNALS) process.off(name, forward)

  if (code !== 0 || interrupted) process.exit(code ?? 128 + constants.signals[signal])
}

/** npm passes a signal to the shell that runs its script, and that shell ends without telling us. */
function whenAbandonedByNpm(stop) {
  if (!process.env.npm_lifecycle_event) return undefined

  const watch = setInterval(() => {
    if (process.ppid === firstParent) return
    clearInterval(watch)
    stop()
  }, 200)
  return watch
}

export function fail(message) {
  console.error(message)
  process.exit(1)
}
