import { createServer } from 'node:http'
import Database from 'better-sqlite3'
import { announce, filename } from './listen.js'

const sqlite = new Database(filename)
const page = sqlite.prepare('select * from tickets order by id limit 100')
const count = sqlite.prepare('select count(*) from tickets').pluck()

const server = createServer((_request, response) => {
  response.setHeader('content-type', 'application/json')
  response.end(JSON.stringify({ records: page.all(), total: count.get() }))
})
announce(server.listen(0, '127.0.0.1'))
