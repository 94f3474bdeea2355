import { ace, setUp } from './support/setup.js'

await setUp()
await ace('test', ...process.argv.slice(2))
