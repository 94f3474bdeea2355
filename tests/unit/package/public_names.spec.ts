import { readFileSync } from 'node:fs'
import { test } from '@japa/runner'
import ts from 'typescript'

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'))

/** The values and types that each entry point exports. */
function exportedNames() {
  const entries = Object.entries<any>(readJson('package.json').exports)
    .filter(([, targets]) => targets.types)
    .map(([entry, { types }]) => [entry, types.replace('dist/', '').replace('.d.ts', '.ts')])

  const program = ts.createProgram(
    entries.map(([, file]) => file),
    {
      module: ts.ModuleKind.NodeNext,
      jsx: ts.JsxEmit.Preserve,
      noLib: true,
      types: [],
    }
  )
  const checker = program.getTypeChecker()
  const namesIn = (file: string) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .map(({ name }) => name)
      .sort()

  return Object.fromEntries(entries.map(([entry, file]) => [entry, namesIn(file)]))
}

async function publicNames() {
  const { errors } = await import('adonis-anemone')
  const { getMetaData } = await import('adonis-anemone/commands')
  const commands = await getMetaData()

  return {
    ...exportedNames(),
    errors: Object.keys(errors).sort(),
    commands: commands
      .flatMap(({ commandName, flags }) => [
        commandName,
        ...flags.map(({ flagName }) => `${commandName} --${flagName}`),
      ])
      .sort(),
  }
}

test.group('The public API', () => {
  // Users' programs depend on these. Add a new name to the list; never take one out.
  test('has exactly the names in public_names.json', async ({ assert }) => {
    assert.deepEqual(await publicNames(), readJson('tests/unit/package/public_names.json'))
  })
})
