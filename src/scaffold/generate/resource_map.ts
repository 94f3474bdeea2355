import type { Node, ObjectLiteralExpression, SourceFile } from 'ts-morph'
import { Installation } from '../configure/installation.js'
import { isKind } from '../configure/syntax.js'
import { Code, entriesOf, indent } from './code.js'
import { Names } from './names.js'
import type { Workspace } from './workspace.js'

const USUAL_FILE = 'start/resources.ts'

const FIRST_MAP = `import router from '@adonisjs/core/services/router'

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
  /** The keys, with those that the app's own routes have taken. */
  readonly keys: Names

  #workspace: Workspace
  #file: string
  #keysByModel: Map<string, string>
  #added: Record<string, { model: Code }> = {}

  constructor(workspace: Workspace) {
    const startFiles = workspace.find('start/**/*.{ts,tsx}')
    // A second mount at the same prefix would stop the boot.
    const mounting = startFiles.find((file) => MOUNT.test(workspace.read(file)))
    const file = workspace.has(USUAL_FILE) ? USUAL_FILE : (mounting ?? USUAL_FILE)
    const entries = workspace.has(file) ? [...workspace.read(file).matchAll(ENTRY)] : []
    const routes = startFiles.flatMap((one) => workspace.read(one).match(OWN_ROUTE) ?? [])

    this.#workspace = workspace
    this.#file = file
    this.#keysByModel = new Map(entries.map(([, key, importPath]) => [importPath, key]))
    this.keys = new Names([EXPLORER, ...routes, ...this.#keysByModel.values()])
  }

  /** Answers with the model's key: the one that it has, or else the first choice that is free. */
  add(importPath: string, ...choices: string[]): string {
    const known = this.#keysByModel.get(importPath)
    if (known) return known

    const key = this.keys.claim(...choices)
    this.#added[key] = { model: new Code(`() => import('${importPath}')`) }
    return key
  }

  has(importPath: string): boolean {
    return this.#keysByModel.has(importPath)
  }

  async save(): Promise<void> {
    const entries = entriesOf(this.#added)
    if (entries.length === 0) return

    const workspace = this.#workspace
    const file = this.#file
    const app = new Installation(workspace.command, await workspace.command.createCodemods())
    if (!workspace.has(file)) {
      await workspace.write(file, FIRST_MAP)
      await workspace.formatEdits('adonisrc.ts', () =>
        app.codemods.updateRcFile((rcFile) => rcFile.addPreloadFile('#start/resources'))
      )
    }

    const edited = await app.editSource(file, (source) => !!mapIn(source)?.addProperties(entries))
    if (edited) return workspace.save(file, workspace.read(file))
    app.advise(`${file} has no "const resources = { … }". Add to your map:`)
    workspace.command.logger.log(indent(entries.map((entry) => `${entry},`).join('\n')))
  }
}

function mapIn(source: SourceFile): ObjectLiteralExpression | undefined {
  const isObject = (node: Node) => isKind(node, 'ObjectLiteralExpression')
  const declaration = source.getVariableDeclaration('resources')
  return declaration?.getFirstDescendant(isObject) as ObjectLiteralExpression | undefined
}
