import js from '@eslint/js'
import { createNodeResolver, importX } from 'eslint-plugin-import-x'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** Each row may import only from the rows above it. */
const LAYERS = [
  ['lib/support'],
  ['lib/model'],
  ['lib/formats'],
  ['lib/client'],
  ['lib/storage'],
  ['lib/sparql'],
  ['lib/store'],
  ['lib/patch', 'lib/resources'],
  ['lib/http'],
  ['lib/workbench', 'lib/site'],
  ['middleware'],
  ['cli'],
]

const layerZones = LAYERS.flatMap((row, index) =>
  row.flatMap(target =>
    LAYERS.slice(index)
      .flat()
      .filter(from => from !== target)
      .map(from => ({ target, from, message: `${target} may import only from layers above it.` })),
  ),
)

const SOURCE = ['lib/**/*.ts', 'middleware/**/*.ts', 'cli/**/*.ts']

export default defineConfig(
  globalIgnores(['dist', '**/.next', '**/next-env.d.ts', '**/fixtures']),
  {
    files: ['**/*.{js,cjs,mjs,ts}'],
    extends: [js.configs.recommended, tseslint.configs.recommended],
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  {
    files: SOURCE,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // An async function without `await` is how a synchronous throw becomes a rejection.
      '@typescript-eslint/require-await': 'off',
      'import-x/no-restricted-paths': [
        'error',
        { basePath: import.meta.dirname, zones: layerZones },
      ],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
  },
)
