import type { ArrayLiteralExpression, ObjectLiteralExpression } from 'ts-morph'
import type { Installation } from './installation.js'
import { isKind, optionsOfCall, valueOf } from './syntax.js'

// An entry of its own keeps Turbo out of the pages that the app has already.
const ENTRY = 'resources/js/anemone.ts'
const RELOAD = ['resources/views/**/*.tsx', 'resources/islands/**/*']
const RELOADED_BY_DEFAULT = "['resources/views/**/*.edge']"

export async function setUpVite(app: Installation): Promise<void> {
  await app.configurePackage('@adonisjs/static', 'config/static.ts')
  await app.configurePackage('@adonisjs/vite', 'config/vite.ts')
  app.copy('app/resources/js/app.ts', ENTRY)

  const edited = await app.editSource('vite.config.ts', (source) => {
    const options = optionsOfCall(source, 'adonisjs')
    if (!options || !addTo(options, 'entryPoints', [ENTRY])) return false

    if (!options.getProperty('reload')) {
      options.addPropertyAssignment({ name: 'reload', initializer: RELOADED_BY_DEFAULT })
    }
    return addTo(options, 'reload', RELOAD)
  })
  if (!edited) {
    app.advise(
      `In Vite's config, add "${ENTRY}" to entryPoints, and ${RELOAD.join(', ')} to reload`
    )
  }
}

function addTo(options: ObjectLiteralExpression, key: string, items: string[]): boolean {
  const list = valueOf(options, key) as ArrayLiteralExpression | undefined
  if (!list || !isKind(list, 'ArrayLiteralExpression')) return false

  list.addElements(
    items.filter((item) => !list.getText().includes(item)).map((item) => `'${item}'`)
  )
  return true
}
