import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BaseCommand } from '@adonisjs/core/ace'
import type { Codemods } from '@adonisjs/core/ace/codemods'
import { applyEdits, type JSONPath, modify, parse } from 'jsonc-parser'
import type { SourceFile } from 'ts-morph'
import { readManifest, stubPath } from '../own_package.js'

/** The edits that setting up an app is made of. Each leaves alone what is there already. */
export class Installation {
  #command: BaseCommand
  codemods: Codemods

  constructor(command: BaseCommand, codemods: Codemods) {
    this.#command = command
    this.codemods = codemods
  }

  has(file: string): boolean {
    return existsSync(this.#path(file))
  }

  /** Tells the user of something that is left for them to do. */
  advise(message: string): void {
    this.#command.logger.warning(message)
  }

  copy(stub: string, file: string): void {
    const action = this.#command.logger.action(`create ${file}`)
    if (this.has(file)) return action.skipped('File already exists')

    cpSync(stubPath(stub), this.#path(file))
    action.succeeded()
  }

  addMigration(name: string): void {
    const folder = this.#command.app.rcFile.directories.migrations
    const existing = this.has(folder) ? readdirSync(this.#path(folder)) : []
    const file = existing.find((other) => other.endsWith(`_${name}`)) ?? `${Date.now()}_${name}`
    this.copy(join('migrations', name), join(folder, file))
  }

  /** Installs those of the packages that the app lacks. */
  async addPackages(names: string[], ranges: Record<string, string> = {}): Promise<void> {
    const { dependencies, devDependencies } = readManifest(this.#path('package.json'))
    const present = { ...dependencies, ...devDependencies }
    const packages = names
      .filter((name) => !(name in present))
      .map((name) => ({ name: `${name}@${ranges[name]}`, isDevDependency: false }))

    if (packages.length > 0 && !(await this.codemods.installPackages(packages))) {
      throw new Error(`Could not install ${packages.map(({ name }) => name).join(', ')}`)
    }
  }

  /** Runs the installer of another package, unless the app has that package's config. */
  async configurePackage(name: string, configFile: string): Promise<void> {
    if (this.has(configFile)) return
    const { error } = await this.#command.kernel.exec('configure', [name, '--install'])
    if (error) throw error

    // Codemods remember the files that they have read, and would undo that installer's edits.
    this.codemods = await this.#command.createCodemods()
  }

  /** Sets one value of a JSON file, keeping its comments and layout. */
  editJson<Value>(file: string, path: JSONPath, change: (current?: Value) => Value): void {
    const text = readFileSync(this.#path(file), 'utf8')
    const current = path.reduce((node, key) => node?.[key], parse(text))
    const value = change(current)
    if (JSON.stringify(value) === JSON.stringify(current)) return

    const formattingOptions = { insertSpaces: true, tabSize: 2 }
    writeFileSync(
      this.#path(file),
      applyEdits(text, modify(text, path, value, { formattingOptions }))
    )
    this.#command.logger.action(`set ${path.join('.')} in ${file}`).succeeded()
  }

  /** Edits a TypeScript file. `edit` answers false when the file is not laid out as it expects. */
  async editSource(file: string, edit: (source: SourceFile) => boolean): Promise<boolean> {
    const project = await this.codemods.getTsMorphProject()
    const source = project?.addSourceFileAtPathIfExists(this.#path(file))
    if (!source) return false

    await source.refreshFromFileSystem()
    const before = source.getFullText()
    if (!edit(source)) return false
    if (source.getFullText() === before) return true

    source.formatText({ indentSize: 2 })
    await source.save()
    this.#command.logger.action(`update ${file}`).succeeded()
    return true
  }

  #path(file: string): string {
    return this.#command.app.makePath(file)
  }
}
