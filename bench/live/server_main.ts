import { createIgnitor } from '../../bin/ignitor.js'

const ignitor = createIgnitor()
await ignitor.httpServer().start()

const app = ignitor.getApp()!
app.config.set('anemone.live.connectionsPerViewer', Infinity)

const { commands } = await import('./commands.js')
process.on('message', async ([name, argument]: [keyof typeof commands, never]) => {
  process.send!({ results: [await commands[name](argument)] })
})
process.on('disconnect', () => process.exit())
process.send!({ results: [] })
