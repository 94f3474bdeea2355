import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { compareCursors } from './cursors.js'
import { compareLists } from './lists.js'

const folder = mkdtempSync(join(tmpdir(), 'anemone-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))

await compareLists(join(folder, 'lists.sqlite3'))
await compareCursors(join(folder, 'cursors.sqlite3'))
