import { readdirSync } from 'node:fs'
import { Project } from './project.js'

function lazily<T>(make: () => Promise<T>) {
  let made: Promise<T> | undefined
  return () => (made ??= make())
}

/** The path of what `npm pack` makes of this repository. */
export const tarball = lazily(async () => {
  const folder = new Project('packed')
  await folder.run(`cd ${process.cwd()} && npm pack --pack-destination ${folder.root}`)
  return folder.path(readdirSync(folder.root)[0])
})

/** A folder that was empty until the tarball was installed in it, so `npx anemone` works there. */
export const folderWithAnemone = lazily(async () => {
  const folder = new Project('installed')
  await folder.run(`npm install --prefix . ${await tarball()}`)
  return folder
})

/** An app fresh from `anemone new`, in a folder with no `node_modules` above it. */
export async function newApp(name: string, flags = '') {
  const installed = await folderWithAnemone()
  const app = new Project(name)
  const output = await installed.run(`npx --no anemone new '${app.root}' ${flags}`)
  return { app, output }
}
