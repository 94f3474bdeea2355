/** The milliseconds for which some work keeps this thread busy. Other processes do not add to them. */
export async function cpuTime(work: () => Promise<void>): Promise<number> {
  const before = process.threadCpuUsage()
  await work()

  const { user, system } = process.threadCpuUsage(before)
  return (user + system) / 1000
}
