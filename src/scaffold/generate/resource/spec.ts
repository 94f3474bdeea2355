import { Code, entriesOf, Imports, indent, literal } from '../code.js'
import type { AppModel } from '../model/app_models.js'
import { camelCase, Names, sentenceCase } from '../names.js'
import { fieldsOf } from './app_fields.js'
import type { Draft } from './draft.js'
import { jsonSample, modelSample } from './samples.js'

/** What a variable in the test cannot be called. */
const TAKEN = `assert case catch class const default delete do else enum errors export fields for
  function group id if import in interface let new package private public records resource
  return static switch test try var while with yield`.split(/\s+/)

/** Writes the statements that make the rows which a new record points at, parents first. */
class Parents {
  readonly statements: string[] = []

  #imports: Imports
  #models: AppModel[]
  #variables = new Map<AppModel, string>()
  #names = new Names(TAKEN)

  constructor(imports: Imports, models: AppModel[]) {
    this.#imports = imports
    this.#models = models
  }

  /** The expression for a property of this model's row. */
  async valueOf(parent: AppModel, property = parent.Model.primaryKey): Promise<Code> {
    if (!this.#variables.has(parent)) await this.#create(parent)
    return new Code(`${this.#variables.get(parent)}.${property}`)
  }

  async #create(parent: AppModel): Promise<void> {
    const name = camelCase(parent.className)
    const variable = this.#names.claim(name, `${name}Row`)
    this.#variables.set(parent, variable)

    const values: Record<string, unknown> = {}
    for (const field of await fieldsOf(parent.Model)) {
      if (!field.isNeeded) continue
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

  const parents = new Parents(imports, models)
  const fields: Record<string, unknown> = {}
  for (const field of draft.fields) {
    if (!field.references) fields[field.name] = jsonSample(field)
    else if (!field.options.nullable) {
      const key = await parents.valueOf(field.parent!)
      fields[field.name] = field.variant === 'bigint' ? new Code(`String(${key.text})`) : key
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
