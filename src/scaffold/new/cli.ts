#!/usr/bin/env node
// Runs on the system's Node, which may be too old for AdonisJS, so `new/` must not import AdonisJS.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { createInterface } from 'node:readline/promises'
import { parseArgs } from 'node:util'
import { CommandError } from '../errors.js'
import { packageRoot, readPackageJson, stubPath } from '../own_package.js'
import {
  CONNECTION,
  connectSourceDatabase,
  EDITED_FILES,
  findSourceDatabase,
  type SourceDatabase,
} from './source_database.js'

const USAGE = `Usage: anemone new <folder> [--from <database>] [--open] [--schema <name>]

Makes an AdonisJS app on Anemone.

  --from <database>  Write models for an existing database: a SQLite file,
                     or a postgres:// or mysql:// URL
  --open             Let anyone read and write that database, for a local trial
  --schema <name>    Also read this PostgreSQL schema. It may be repeated`

// These ship with a `.template` suffix, or npm and ESLint would apply them to this package.
const TEMPLATES = ['.gitignore', 'eslint.config.js', 'package.json']

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        from: { type: 'string' },
        schema: { type: 'string', multiple: true },
        open: { type: 'boolean' },
        help: { type: 'boolean', short: 'h' },
      },
    })
  } catch (error) {
    throw new CommandError(`${(error as Error).message}\n\n${USAGE}`)
  }
}

async function askForFolder(): Promise<string> {
  if (!process.stdin.isTTY) return ''
  const terminal = createInterface({ input: process.stdin, output: process.stdout })
  const answer = await terminal.question('Folder for the new app: ')
  terminal.close()
  return answer.trim()
}

async function main(): Promise<void> {
  const { positionals, values } = readArguments()
  if (values.help) return console.log(USAGE)
  if (positionals[0] !== 'new' || positionals.length > 2) throw new CommandError(USAGE)
  const { from, open, schema = [] } = values
  const pullFlags = [...(open ? ['--open'] : []), ...schema.map((name) => `--schema=${name}`)]
  if (pullFlags.length > 0 && !from)
    throw new CommandError(`${open ? '--open' : '--schema'} needs --from <database>.`)

  const folder = positionals[1] ?? (await askForFolder())
  if (!folder) throw new CommandError(USAGE)
  await createApp(folder, from, pullFlags)
}

async function createApp(
  folder: string,
  from: string | undefined,
  pullFlags: string[]
): Promise<void> {
  const root = resolve(folder)
  const source = from === undefined ? undefined : await findSourceDatabase(from)
  assertEmptyFolder(root)

  const steps: [title: string, perform: () => void][] = [
    ['Writing the app', () => writeSkeleton(root)],
    ['Installing packages', () => install(root)],
  ]
  if (source) steps.push(['Reading the database', () => pull(root, source, pullFlags)])
  steps.push(['Generating types', () => run(root, 'node', 'ace', 'codegen')])

  for (const [index, [title, perform]] of steps.entries()) {
    console.log(`\n[${index + 1}/${steps.length}] ${title}`)
    perform()
  }
  console.log(`\nDone. Start it with:\n\n  cd ${folder}\n  npm run dev\n`)
}

function assertEmptyFolder(root: string): void {
  const found = statSync(root, { throwIfNoEntry: false })
  if (found && (!found.isDirectory() || readdirSync(root).length > 0)) {
    throw new CommandError(`${root} is not an empty folder. Choose another name.`)
  }
}

function writeSkeleton(root: string): void {
  cpSync(stubPath('app'), root, { recursive: true })

  for (const file of TEMPLATES) renameSync(join(root, `${file}.template`), join(root, file))

  const words = basename(root)
    .toLowerCase()
    .match(/[a-z\d]+/g)
  const manifest = {
    name: words?.join('-') ?? 'app',
    ...readPackageJson(join(root, 'package.json')),
  }
  manifest.dependencies!['adonis-anemone'] = `file:${vendorAnemone(root)}`
  writeFileSync(join(root, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`)
}

/** Packs the running copy of Anemone into the app, so that it needs no published release. */
function vendorAnemone(root: string): string {
  const vendor = join(root, 'vendor')
  mkdirSync(vendor)
  run(vendor, 'npm', 'pack', packageRoot, '--ignore-scripts', '--loglevel=error')
  return `vendor/${readdirSync(vendor)[0]}`
}

/** Runs the app's own set-up script, which installs packages and writes `.env` with a new key. */
function install(root: string): void {
  const script = "import { setUp } from './scripts/support/setup.js'; await setUp()"
  run(root, 'node', '--input-type=module', '--eval', script)
}

function pull(root: string, source: SourceDatabase, flags: string[]): void {
  connectSourceDatabase(root, source)
  const prettier = 'node_modules/prettier/bin/prettier.cjs'
  run(root, 'node', prettier, '--write', '--log-level=error', ...EDITED_FILES)
  run(root, 'node', 'ace', 'resources:pull', `--connection=${CONNECTION}`, ...flags)
}

function run(cwd: string, program: 'node' | 'npm', ...args: string[]): void {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = program === 'npm' && process.platform === 'win32'
  const { status } = spawnSync(
    program === 'node' ? process.execPath : program,
    shell ? args.map((arg) => `"${arg}"`) : args,
    { cwd, shell, stdio: 'inherit' }
  )
  if (status === 0) return
  throw new CommandError(
    `\nThis step failed. Mend the cause shown above, delete the new folder, and run the command again.`
  )
}

try {
  await main()
} catch (error) {
  if (!(error instanceof CommandError)) throw error
  console.error(error.message)
  process.exitCode = 1
}
