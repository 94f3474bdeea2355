import { configApp, RULES_LIST } from '@adonisjs/eslint-config'

const APP = '^#|(^|/)\\.\\./(app|start|database|bin)/'
const OPTIONAL = ['oauth', 'mcp']

const parts = (names) => `^(\\.\\./)+(${names.join('|')})/`

/** Imports run one way: each part of `src/` lists the parts that it must not know of. */
function direction(files, forbidden, ...more) {
  const patterns = [
    { regex: APP, message: 'The framework never imports the example app.' },
    { regex: '^adonis-anemone', message: 'Inside the package, import by relative path.' },
    ...(forbidden.length > 0
      ? [{ regex: parts(forbidden), message: 'This part sits below that one.' }]
      : []),
    ...more,
  ]
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } }
}

export default configApp(
  { ignores: ['.adonisjs/', 'public/assets/', 'tmp/', 'storage/'] },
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
  direction(['{src,providers,commands}/**/*.{ts,tsx}', 'index.ts', 'configure.ts'], []),
  direction(['src/{api,pages,live,islands}/**/*.{ts,tsx}'], OPTIONAL),
  direction(
    ['src/resources/**/*.{ts,tsx}'],
    ['api', 'pages', 'live', 'views', 'islands', 'client', ...OPTIONAL],
    { regex: '^@kitajs/|/services/router$', message: 'Resources know nothing of routes or HTML.' }
  ),
  direction(['src/views/**/*.{ts,tsx}'], ['resources', 'api', 'pages', 'live', ...OPTIONAL], {
    regex: '^@adonisjs/lucid',
    message: 'Views know nothing of models.',
  }),
  direction(['src/client/**/*.{ts,tsx}'], [], {
    regex: `^node:|^@adonisjs/(?!transmit-client)|^@kitajs/|^joi$|${parts(['config', 'resources', 'api', 'pages', 'views', ...OPTIONAL])}`,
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
