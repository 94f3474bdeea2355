import { build } from 'vite'
import { compareFanOut } from './fan_out.js'
import { measureFeeds } from './feeds.js'
import { measureOneViewer } from './refreshes.js'
import { startServer } from './server.js'

await build({ logLevel: 'error' })
const [ours, stock] = await Promise.all([startServer(), startServer()])

try {
  await compareFanOut(ours, stock)
  await measureOneViewer(ours)
  await measureFeeds(ours)
} finally {
  await Promise.all([ours.stop(), stock.stop()])
}
