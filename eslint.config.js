import { configApp, RULES_LIST } from '@adonisjs/eslint-config'
import imports from './scripts/eslint/imports.js'

const GROUND = ['config', 'i18n', 'lucid', 'http']
const CORE = [...GROUND, 'resources', 'views']

/** Each part of `src/`: the parts that it may import, and the modules that others may import. */
const PARTS = {
  // Tools
  scaffold: { uses: CORE, doors: ['index'] },

  testing: { uses: [...CORE, 'live', 'client'], doors: ['index'] },

  // Interfaces
  api: { uses: CORE, doors: ['index', 'provider'] },

  pages: { uses: [...CORE, 'api', 'live', 'client'], doors: ['index', 'provider'] },

  mcp: { uses: [...CORE, 'api', 'oauth'], doors: ['index', 'provider'] },

  oauth: { uses: [...CORE, 'live'], doors: ['index', 'internal', 'provider'] },

  // Services
  live: { uses: [...CORE, 'styles'], doors: ['internal', 'errors', 'provider'] },

  islands: {
    uses: ['config', 'i18n', 'http', 'views', 'styles', 'client'],
    doors: ['errors', 'provider'],
  },

  // Core
  resources: { uses: GROUND, doors: ['internal', 'errors', 'provider'] },

  views: {
    uses: ['config', 'i18n', 'styles', 'client'],
    doors: ['internal', 'errors', 'provider', 'check/index'],
  },

  // Ground
  http: { uses: ['config', 'i18n', 'lucid'], doors: ['index', 'errors', 'provider'] },

  lucid: { uses: ['config'], doors: ['index', 'errors', 'provider'] },

  i18n: { uses: ['config'], doors: ['index', 'provider'] },

  config: { uses: [], doors: ['index', 'errors'] },

  styles: { uses: [], doors: ['index'] },

  // The browser
  client: { uses: ['styles'], doors: ['index', 'internal', 'islands/common', 'islands/internal'] },
}

const FRAMEWORK = ['{src,providers,commands}/**/*.{ts,tsx}', 'index.ts', 'configure.ts']

/** Keeps packages away from some of the framework's files. */
function forbid(files, ...more) {
  const patterns = [
    {
      regex: '^#|(^|/)\\.\\./(app|start|database|bin)/',
      message: 'The framework never imports the example app.',
    },
    { regex: '^adonis-anemone', message: 'Inside the package, import by relative path.' },
    ...more,
  ]
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } }
}

export default configApp(
  { ignores: ['.adonisjs/', 'public/assets/', 'tmp/', 'data/', 'storage/'] },
  {
    files: ['**/*.{js,ts,tsx}'],
    rules: {
      ...RULES_LIST,
      // Layout is the format check's job.
      'prettier/prettier': 'off',
      '@stylistic/max-len': 'off',
      '@stylistic/comma-dangle': 'off',
      '@stylistic/brace-style': 'off',
      'curly': 'off',
      'eqeqeq': ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**', 'providers/**', 'commands/**'].map((folder) => `${folder}/*.{ts,tsx}`),
    rules: { '@typescript-eslint/no-explicit-any': 'error' },
  },
  {
    // An error class is named after its code, as in AdonisJS.
    files: ['src/**/errors.ts'],
    rules: { '@typescript-eslint/naming-convention': 'off' },
  },
  {
    files: FRAMEWORK,
    plugins: { imports },
    rules: { 'imports/layers': ['error', PARTS], 'imports/no-circles': 'error' },
  },
  forbid(FRAMEWORK),
  forbid(['src/resources/**/*.{ts,tsx}'], {
    regex: '^@kitajs/|/services/router$',
    message: 'Resources know nothing of routes or HTML.',
  }),
  forbid(['src/views/**/*.{ts,tsx}'], {
    regex: '^@adonisjs/lucid',
    message: 'Views know nothing of models.',
  }),
  forbid(['src/client/**/*.{ts,tsx}'], {
    regex: '^node:|^@adonisjs/(?!transmit-client)|^@kitajs/|^joi$',
    message: 'Browser code imports no server code.',
  }),
  {
    files: ['{app,bin,config,database,resources,start}/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(\\.\\./)+(src|providers|commands)/',
              message: 'The example app imports Anemone by package name, as a user does.',
            },
          ],
        },
      ],
    },
  }
)
