import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fail, root, runNode } from './support/runtime.js'

const build = join(root, 'build')
if (!existsSync(build)) fail('There is no production build yet. Run "npm run build" first.')

// Every build empties `build/`, so settings and data stay in the project's root.
const envFile = join(root, '.env')
const flags = existsSync(envFile) ? [`--env-file=${envFile}`] : []
const env = { NODE_ENV: 'production' }

await runNode(
  [...flags, join(build, 'ace.js'), 'migration:run', '--force', '--compact-output'],
  env
)
await runNode([...flags, join(build, 'bin/server.js')], env)
