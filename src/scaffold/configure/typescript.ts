import type { Manifest } from '../own_package.js'
import type { Installation } from './installation.js'

const JSX_OPTIONS = { jsx: 'react-jsx', jsxImportSource: '@kitajs/html' }
const PLUGIN = '@kitajs/ts-html-plugin'
const FOLDERS = ['#views/*', '#islands/*', '#actions/*']

const union = (...lists: (string[] | undefined)[]) => [
  ...new Set(lists.flatMap((list) => list ?? [])),
]

export function setUpJsx(app: Installation): void {
  const edit = <Value>(option: string, change: (current?: Value) => Value) =>
    app.editJson('tsconfig.json', ['compilerOptions', option], change)

  for (const [option, wanted] of Object.entries(JSX_OPTIONS)) {
    edit<string>(option, (current = wanted) => {
      if (current !== wanted)
        app.advise(`Views need "${option}": "${wanted}" in tsconfig.json, which has "${current}"`)
      return current
    })
  }
  edit<string[]>('lib', (lib = ['ESNext']) => union(lib, ['DOM', 'DOM.Iterable']))
  edit<{ name: string }[]>('plugins', (plugins = []) =>
    plugins.some(({ name }) => name === PLUGIN) ? plugins : [...plugins, { name: PLUGIN }]
  )
}

/** Gives the folders of views, islands and actions their import names and hot reload. */
export function setUpImports(app: Installation, { imports = {}, hotHook }: Manifest): void {
  for (const name of FOLDERS) {
    app.editJson('package.json', ['imports', name], (current = imports[name]) => current)
  }
  app.editJson<string[]>('package.json', ['hotHook', 'boundaries'], (current) =>
    union(current, hotHook?.boundaries)
  )
}
