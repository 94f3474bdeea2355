import type Configure from '@adonisjs/core/commands/configure'

/** What `node ace configure adonis-anemone` runs. Loaded on demand, as no request needs it. */
export async function configure(command: Configure): Promise<void> {
  const { configureApp } = await import('./src/scaffold/configure/configure_app.js')
  await configureApp(command)
}
