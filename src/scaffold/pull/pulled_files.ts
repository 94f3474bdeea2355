import { createHash } from 'node:crypto'
import string from '@adonisjs/core/helpers/string'
import { modelFile } from '../app_models.js'
import { type ModelPlan, modelSource } from '../codegen/model.js'
import type { Workspace } from '../workspace.js'

const DIGEST_HEADER = /^\/\/ Written by resources:pull \((\w+)\)\..*\r?\n/
const CLASS_NAME = /^export default class (\S+)/m
const TABLE = /^\s*static table =\s*(['"])(.*)\1/m
const RELATION = /^\s*declare (\S+):\s*(?:BelongsTo|HasOne|HasMany|ManyToMany)</gm
const KEY_FIELD = /@resourcefulColumn\.\w+\(([^@]*?\bisPrimary: true[^]*?)\sdeclare (\S+):/g
const COLUMN_NAME = /\bcolumnName:\s*(['"])((?:\\.|.)*?)\1/

const unescape = (literal: string) => literal.replace(/\\(.)/g, '$1')

/** The names in a model of an earlier pull, on which the app may depend. */
export interface PulledModel {
  table: string
  className: string
  relations: string[]
  /** The columns of its key, which are in its routes. */
  key: string[]
}

export const wasPulled = (source: string): boolean => DIGEST_HEADER.test(source)

/** Reads the text, since a model whose table has changed may no longer load. */
export function describePulled(source: string): PulledModel | undefined {
  const className = CLASS_NAME.exec(source)?.[1]
  const table = unescape(TABLE.exec(source)?.[2] ?? '')
  if (!wasPulled(source) || !className || !table) return undefined

  const relations = [...source.matchAll(RELATION)].map(([, name]) => name)
  const key = [...source.matchAll(KEY_FIELD)].map(([, options, property]) =>
    unescape(COLUMN_NAME.exec(options)?.[2] ?? string.snakeCase(property))
  )
  return { table, className, relations, key }
}

export async function writeModel(
  workspace: Workspace,
  model: ModelPlan,
  force = false
): Promise<void> {
  const file = modelFile(workspace, model.importPath)
  const source = withDigestHeader(await workspace.format(file, modelSource(model)))
  const present = workspace.has(file) ? workspace.read(file) : undefined
  if (present === source) return
  if (present === undefined || isUnedited(present) || force)
    return workspace.write(file, source, { isFormatted: true })

  workspace.command.logger
    .action(`update ${file}`)
    .skipped('You have edited it. --force replaces it')
}

/** Ignores line endings, which Git may convert. */
const digestOf = (source: string) =>
  createHash('sha256').update(source.replaceAll('\r', '')).digest('hex').slice(0, 8)

/** Prepends a digest of the source, so that a later pull can detect edits. */
function withDigestHeader(source: string): string {
  return `// Written by resources:pull (${digestOf(source)}). Once edited, it is replaced only with --force.\n${source}`
}

function isUnedited(source: string): boolean {
  return DIGEST_HEADER.exec(source)?.[1] === digestOf(source.replace(DIGEST_HEADER, ''))
}
