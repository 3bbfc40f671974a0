import assert from 'node:assert/strict'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

describe('the types of a model', () => {
  it('are inferred, and refuse a wrong field or value', () => {
    const file = fileURLToPath(new URL('fixtures/typed-use.ts', import.meta.url))
    const program = ts.createProgram([file], {
      strict: true,
      noEmit: true,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2024.d.ts'],
      types: ['node'],
    })
    const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(file))
    assert.equal(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})), '')
  })
})
