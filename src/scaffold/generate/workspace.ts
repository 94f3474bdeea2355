import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, sep } from 'node:path'
import type { BaseCommand } from '@adonisjs/core/ace'
import type { ApplicationService } from '@adonisjs/core/types'
import { Refusal } from '../new/refusal.js'

type Prettier = typeof import('prettier')

/** The files of the app that a generator runs in. Paths are relative to its root. */
export class Workspace {
  readonly folders: ApplicationService['rcFile']['directories']

  constructor(readonly command: BaseCommand) {
    this.folders = command.app.rcFile.directories
  }

  path(file: string): string {
    return this.command.app.makePath(file)
  }

  has(file: string): boolean {
    return existsSync(this.path(file))
  }

  read(file: string): string {
    return readFileSync(this.path(file), 'utf8')
  }

  find(pattern: string): string[] {
    const files = globSync(pattern, { cwd: this.path('.') })
    return files.map((file) => file.replaceAll(sep, '/')).sort()
  }

  refuseExisting(file: string, fix = 'Choose another name'): void {
    if (this.has(file)) throw new Refusal(`${file} exists already. ${fix}`)
  }

  /** Lays out source with the app's own Prettier and its settings, if it has one. */
  async format(file: string, source: string): Promise<string> {
    const prettier = this.#prettier()
    const filepath = this.path(file)
    const options = await prettier?.resolveConfig(filepath, { editorconfig: true })
    return prettier && options ? prettier.format(source, { ...options, filepath }) : source
  }

  async write(file: string, source: string): Promise<void> {
    const verb = this.has(file) ? 'update' : 'create'
    await this.save(file, source)
    this.command.logger.action(`${verb} ${file}`).succeeded()
  }

  /** Writes without a word. */
  async save(file: string, source: string): Promise<void> {
    mkdirSync(dirname(this.path(file)), { recursive: true })
    writeFileSync(this.path(file), await this.format(file, source))
  }

  /** Runs `edit`, and lays out those of the matching files that it made or changed. */
  async formatEdits(pattern: string, edit: () => Promise<unknown>): Promise<void> {
    const before = new Map(this.find(pattern).map((file) => [file, this.read(file)]))
    await edit()

    for (const file of this.find(pattern)) {
      const source = this.read(file)
      if (source !== before.get(file)) await this.save(file, source)
    }
  }

  #prettier(): Prettier | undefined {
    try {
      return createRequire(this.path('package.json'))('prettier')
    } catch {
      return undefined
    }
  }
}
