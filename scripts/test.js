import { ace, setUp } from './support/setup.js'

await setUp()
await ace('views:check')
await ace('test', ...process.argv.slice(2))
