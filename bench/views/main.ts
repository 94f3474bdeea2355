import { compareRenderers } from './rendering.js'
import { measureStreaming } from './streaming.js'

await compareRenderers()
await measureStreaming()
