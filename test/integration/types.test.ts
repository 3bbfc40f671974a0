import assert from 'node:assert/strict'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

/** In a fixture, each line that must not compile stands under `@ts-expect-error`. */
function diagnosticsOf(fixture) {
  const file = fileURLToPath(new URL(`fixtures/${fixture}`, import.meta.url))
  const program = ts.createProgram([file], {
    strict: true,
    noEmit: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2024.d.ts'],
    types: ['node'],
  })
  const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(file))
  return ts.formatDiagnostics(diagnostics, ts.createCompilerHost({}))
}

describe('the compiler', function () {
  this.timeout(120_000)

  it('infers the types of a model, and refuses a wrong field or value', () => {
    assert.equal(diagnosticsOf('model-types.ts'), '')
  })

  it('refuses a misspelt term of a vocabulary', () => {
    assert.equal(diagnosticsOf('vocab-types.ts'), '')
  })
})
