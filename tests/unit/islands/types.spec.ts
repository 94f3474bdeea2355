import { test } from '@japa/runner'
import ts from 'typescript'

test.group('Islands | types', () => {
  test('props, inputs, results and error fields are typed', ({ assert }) => {
    const file = 'tests/fixtures/islands/types.tsx'
    const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.')
    const program = ts.createProgram([file], options)

    const faults = program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
    assert.deepEqual(faults, [])
  })
})
