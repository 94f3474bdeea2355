// Loaded into each instance, to tell the soak what the process holds.

export interface Usage {
  /** Bytes of the heap and of buffers. */
  held: number
  resident: number
  sockets: number
}

process.on('message', () => {
  // Buffers that one collection finds unused are counted until the next.
  gc!()
  gc!()
  const { heapUsed, external, rss } = process.memoryUsage()
  const sockets = process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap')
  const usage: Usage = { held: heapUsed + external, resident: rss, sockets: sockets.length }
  process.send!({ usage })
})

process.on('disconnect', () => process.exit(1))
process.channel!.unref()
