import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

// npm runs this to pack the package, to install it from git, and after every install in a checkout.
// The checkout runs from source, and an installed copy is built already.
const root = resolve(import.meta.dirname, '..')
const { npm_command: command, INIT_CWD: calledFrom = root } = process.env
const isLocalInstall = ['install', 'ci'].includes(command) && resolve(calledFrom) === root
const canBuild = ['src', 'node_modules/typescript'].every((path) => existsSync(resolve(root, path)))

if (canBuild && !isLocalInstall) await import('./package/build.js')
