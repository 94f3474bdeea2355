import { fork } from 'node:child_process'
import { once } from 'node:events'

/** Starts one of `servers/` as a process of its own, on loopback. */
export async function startServer(name: string, database: string) {
  const child = fork(new URL(`./servers/${name}.ts`, import.meta.url), [database])
  const failed = once(child, 'exit').then(() =>
    Promise.reject(new Error(`The ${name} server ended`))
  )
  const [port] = await Promise.race([once(child, 'message'), failed])

  async function cpuMicroseconds(): Promise<number> {
    child.send('cpu')
    const [{ user, system }] = await once(child, 'message')
    return user + system
  }
  return { url: `http://127.0.0.1:${port}`, cpuMicroseconds, stop: () => child.disconnect() }
}

export async function getJson(url: string) {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`)
  return response.json()
}
