import type { ObjectLiteralExpression, SourceFile } from 'ts-morph'
import { AppEditor, asObject } from '../app_editor.js'
import type { Workspace } from '../workspace.js'
import { entriesOf, indent, RawCode } from './code.js'
import { UniqueNames } from './names.js'

const DEFAULT_FILE = 'start/resources.ts'

const EMPTY_MAP_SOURCE = `import router from '@adonisjs/core/services/router'

export const resources = {}

// The models' own rules decide what each visitor sees and may do here.
router.resourceful(resources, { prefix: '/api' })
router.resourcefulPages(resources, { prefix: '/admin' })
`

const ENTRY = /([^\s'"{,]+)['"]?:\s*\{[^{}]*?import\(['"]([^'"]+)['"]\)/g
const OWN_ROUTE = /(?<=['"`]\/(?:api|admin)\/)[\w-]+/g
const MOUNT = /^[^/*\n]*\.resourceful(Pages)?\(/m
const EXPLORER = 'docs'

/** The app's map of resources, in which each key is a path below `/api` and `/admin`. */
export class ResourceMap {
  /** The map's keys, plus the paths that the app's own routes use. */
  #keys: UniqueNames
  #workspace: Workspace
  #file: string
  #keysByModel: Map<string, string>
  #added: Record<string, { model: RawCode }> = {}

  constructor(workspace: Workspace) {
    const startFiles = workspace.find('start/**/*.{ts,tsx}')
    // A second mount at the same prefix would stop the boot.
    const mounting = startFiles.find((file) => MOUNT.test(workspace.read(file)))
    const file = workspace.has(DEFAULT_FILE) ? DEFAULT_FILE : (mounting ?? DEFAULT_FILE)
    const entries = workspace.has(file) ? [...workspace.read(file).matchAll(ENTRY)] : []
    const routes = startFiles.flatMap((one) => workspace.read(one).match(OWN_ROUTE) ?? [])

    this.#workspace = workspace
    this.#file = file
    this.#keysByModel = new Map(entries.map(([, key, importPath]) => [importPath, key]))
    this.#keys = new UniqueNames([EXPLORER, ...routes, ...this.#keysByModel.values()])
  }

  /** Returns the model's existing key, or adds the model under the first free choice. */
  add(importPath: string, ...choices: string[]): string {
    const known = this.#keysByModel.get(importPath)
    if (known) return known

    const key = this.#keys.claim(...choices)
    this.#added[key] = { model: new RawCode(`() => import('${importPath}')`) }
    return key
  }

  has(importPath: string): boolean {
    return this.#keysByModel.has(importPath)
  }

  async save(): Promise<void> {
    const added = Object.entries(this.#added).sort(([a], [b]) => a.localeCompare(b, 'en'))
    const entries = entriesOf(Object.fromEntries(added))
    if (entries.length === 0) return

    const workspace = this.#workspace
    const file = this.#file
    const app = await AppEditor.open(workspace.command)
    if (!workspace.has(file)) {
      await workspace.write(file, EMPTY_MAP_SOURCE)
      await workspace.formatEdits('adonisrc.ts', () =>
        app.codemods.updateRcFile((rcFile) => rcFile.addPreloadFile('#start/resources'))
      )
    }

    const edited = await app.editSource(file, (source) => !!mapIn(source)?.addProperties(entries))
    if (edited) return workspace.save(file, workspace.read(file))
    app.warn(`${file} has no "const resources = { … }". Add to your map:`)
    workspace.command.logger.log(indent(entries.map((entry) => `${entry},`).join('\n')))
  }
}

function mapIn(source: SourceFile): ObjectLiteralExpression | undefined {
  const declaration = source.getVariableDeclaration('resources')
  return asObject(declaration?.getFirstDescendant((node) => !!asObject(node)))
}
