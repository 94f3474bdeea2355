import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, sep } from 'node:path'
import { BaseCommand } from '@adonisjs/core/ace'
import type { ApplicationService } from '@adonisjs/core/types'
import type { Database } from '@adonisjs/lucid/database'
import { CommandError } from './errors.js'

type Prettier = typeof import('prettier')

interface SaveOptions {
  isFormatted?: boolean
}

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

  assertAbsent(file: string, fix = 'Choose another name'): void {
    if (this.has(file)) throw new CommandError(`${file} exists already. ${fix}`)
  }

  /** Formats source with the app's own Prettier and its settings, if it has one. */
  async format(file: string, source: string): Promise<string> {
    const prettier = this.#prettier()
    const filepath = this.path(file)
    const options = await prettier?.resolveConfig(filepath, { editorconfig: true })
    return prettier && options ? prettier.format(source, { ...options, filepath }) : source
  }

  async write(file: string, source: string, options?: SaveOptions): Promise<void> {
    const verb = this.has(file) ? 'update' : 'create'
    await this.save(file, source, options)
    this.command.logger.action(`${verb} ${file}`).succeeded()
  }

  /** Formats and writes a file without logging it. */
  async save(file: string, source: string, { isFormatted }: SaveOptions = {}): Promise<void> {
    mkdirSync(dirname(this.path(file)), { recursive: true })
    writeFileSync(this.path(file), isFormatted ? source : await this.format(file, source))
  }

  /** Runs `edit`, then formats the matching files that it created or changed. */
  async formatEdits(pattern: string, edit: () => Promise<unknown>): Promise<void> {
    const before = new Map(this.find(pattern).map((file) => [file, this.read(file)]))
    await edit()

    for (const file of this.find(pattern)) {
      const source = this.read(file)
      if (source !== before.get(file)) await this.save(file, source)
    }
  }

  /** Boots the providers but does not load the routes, which may import files not yet generated. */
  async bootDatabase(): Promise<Database> {
    const { app } = this.command
    await app.boot()
    if (app.container.hasBinding('lucid.db')) return app.container.make('lucid.db')
    throw new CommandError('Resources need Lucid. Run "node ace add @adonisjs/lucid" first')
  }

  #prettier(): Prettier | undefined {
    try {
      return createRequire(this.path('package.json'))('prettier')
    } catch {
      return undefined
    }
  }
}

/** The base of commands that write files. It prints a `CommandError` as one line. */
export abstract class GeneratorCommand extends BaseCommand {
  protected get workspace(): Workspace {
    return new Workspace(this)
  }

  async completed(): Promise<boolean> {
    if (!(this.error instanceof CommandError)) return false
    this.logger.error(this.error.message)
    return true
  }
}
