import { ace, setUp } from './support/setup.js'

await setUp()
await ace('build', ...process.argv.slice(2))
