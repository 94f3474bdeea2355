import { ace, setUp } from './support/setup.js'

await setUp()
await ace('views:check')
await ace('test', '--no-clear', ...process.argv.slice(2))
