import { ace, prepareDatabase, setUp } from './support/setup.js'

await setUp()
await prepareDatabase()
await ace('serve', '--hmr', ...process.argv.slice(2))
