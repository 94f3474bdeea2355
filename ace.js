import { isReadyToRun, relaunch } from './scripts/support/runtime.js'

// The app imports Anemone by its package name; this condition leads that name to `src/`.
const nodeOptions = ['--conditions=anemone-source']

if (isReadyToRun(nodeOptions)) {
  await import('@poppinss/ts-exec')
  await import('./bin/console.js')
} else {
  await relaunch(nodeOptions)
}
