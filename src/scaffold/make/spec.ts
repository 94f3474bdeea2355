import { type AppModel, fieldsOf } from '../app_models.js'
import { entriesOf, Imports, indent, literal, RawCode } from '../codegen/code.js'
import type { FieldPlan } from '../codegen/model.js'
import { camelCase, sentenceCase, UniqueNames } from '../codegen/names.js'
import type { Draft } from './draft.js'

/** Keywords, and identifiers that the generated test already uses. */
const RESERVED_NAMES =
  `assert case catch class const default delete do else enum errors export fields for
  function group id if import in interface let new package private public records resource
  return static switch test try var while with yield`.split(/\s+/)

const SAMPLE_DATE = '2030-01-31'
const SAMPLE_DATE_TIME = '2030-01-31T09:00:00.000Z'

const SAMPLE_FORMATS: Record<string, string | undefined> = {
  email: 'somebody@example.com',
  uri: 'https://example.com',
  uuid: '123e4567-e89b-42d3-a456-426614174000',
}

/** Generates the statements that create the rows a new record references, ancestors first. */
class ParentRows {
  readonly statements: string[] = []

  #imports: Imports
  #models: AppModel[]
  #variables = new Map<AppModel, string>()
  #names = new UniqueNames(RESERVED_NAMES)

  constructor(imports: Imports, models: AppModel[]) {
    this.#imports = imports
    this.#models = models
  }

  /** The expression for a property of this model's row. */
  async valueOf(parent: AppModel, property = parent.Model.primaryKey): Promise<RawCode> {
    if (!this.#variables.has(parent)) await this.#create(parent)
    return new RawCode(`${this.#variables.get(parent)}.${property}`)
  }

  async #create(parent: AppModel): Promise<void> {
    const name = camelCase(parent.className)
    const variable = this.#names.claim(name, `${name}Row`)
    this.#variables.set(parent, variable)

    const values: Record<string, unknown> = {}
    for (const field of await fieldsOf(parent.Model)) {
      if (!field.isRequired) continue
      if (field.variant === 'file') {
        const store = this.#imports.named('storeFile', 'adonis-anemone/resources')
        const input = "{ name: 'a.txt', content: 'Hello' }"
        const call = `await ${store}(${parent.className}, '${field.property}', ${input})`
        values[field.property] = new RawCode(call)
        continue
      }
      const grandparent = this.#targetOf(parent, field.property)
      values[field.property] = grandparent
        ? await this.valueOf(grandparent)
        : modelSample(field, this.#imports)
    }

    const className = this.#imports.default(parent.className, parent.importPath)
    this.statements.push(`const ${variable} = await ${className}.create(${literal(values)})`)
  }

  #targetOf({ Model }: AppModel, property: string): AppModel | undefined {
    const relation = [...Model.$relationsDefinitions.values()].find((one) => {
      if (one.type !== 'belongsTo') return false
      one.boot()
      return one.foreignKey === property
    })
    return this.#models.find((model) => model.Model === relation?.relatedModel())
  }
}

/** The test goes through `resource()`, so it needs no server, sign-in or HTTP client. */
export async function specSource(draft: Draft, models: AppModel[]): Promise<string> {
  const imports = new Imports()
  imports.default('testUtils', '@adonisjs/core/services/test_utils')
  imports.named('test', '@japa/runner')
  imports.named('errors', 'adonis-anemone')
  imports.named('resource', 'adonis-anemone/resources')
  imports.named('fakeContext', 'adonis-anemone/testing')
  const className = imports.default(draft.model.className, draft.model.importPath)

  const parents = new ParentRows(imports, models)
  const fields: Record<string, unknown> = {}
  for (const field of draft.fields) {
    if (!field.references) fields[field.name] = jsonSample(field)
    else if (!field.options.nullable) {
      const key = await parents.valueOf(field.parent!)
      fields[field.name] = field.variant === 'bigint' ? new RawCode(`String(${key.text})`) : key
    }
  }

  const entries = entriesOf(fields).map((entry) => `\n  ${entry},`)
  const setUp = [...parents.statements, `const fields = {${entries.join('')}\n}`]
  const title = sentenceCase(draft.table)

  return `${imports}

test.group('${title}', (group) => {
  group.each.setup(() => testUtils.db().wrapInGlobalTransaction())

  test('a signed-in user can create one and read it back', async ({ assert }) => {
${indent(setUp.join('\n'), 2)}
    const records = resource(${className}, await fakeContext({ user: { id: 1 } }))

    const { id } = await records.create(fields)

    assert.containSubset(await records.read(id), fields)
  })

  test('a guest is refused', async ({ assert }) => {
    const records = resource(${className}, await fakeContext())

    await assert.rejects(() => records.list(), errors.E_UNAUTHENTICATED)
    await assert.rejects(() => records.create({}), errors.E_UNAUTHENTICATED)
  })
})
`
}

/** A value for the field, as a caller sends it and gets it back. */
function jsonSample(field: FieldPlan): unknown {
  const samples = {
    string: textSample(field),
    number: 1.5,
    integer: 1,
    unsignedint: 1,
    bigint: '1',
    decimal: '9.99',
    boolean: true,
    date: SAMPLE_DATE,
    dateTime: SAMPLE_DATE_TIME,
    binary: 'aGVsbG8=',
    file: null,
    object: { color: 'green' },
    array: ['green'],
    json: { color: 'green' },
    native: '1',
  }
  return samples[field.variant]
}

/** A value for the field, as a model holds it. */
function modelSample(field: FieldPlan, imports: Imports): unknown {
  if (field.variant === 'bigint') return new RawCode('1n')
  if (field.variant === 'binary') return new RawCode("Buffer.from('hello')")
  if (!field.variant.startsWith('date')) return jsonSample(field)
  return new RawCode(`${imports.named('DateTime', 'luxon')}.now()`)
}

function textSample({ name, options }: FieldPlan): string {
  if (Array.isArray(options.enum)) return options.enum[0]
  const text =
    SAMPLE_FORMATS[String(options.format)] ??
    SAMPLE_FORMATS[name] ??
    `Some ${sentenceCase(name).toLowerCase()}`
  return text.slice(0, Number(options.maxLength ?? Infinity))
}
