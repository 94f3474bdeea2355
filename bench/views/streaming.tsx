import assert from 'node:assert'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { Suspense } from '../../src/views/streaming/components.js'
import { interleave } from '../support/compare.js'
import { figure, figures, heading } from '../support/report.js'
import { listen } from './app.js'
import { Layout } from './tables/kita.js'

function Page({ count, delay }: { count: number; delay: number }) {
  const boundary = (_: unknown, index: number) => (
    <Suspense fallback={<li>Waiting</li>}>
      <li>Item {delay ? setTimeout(delay, index) : setImmediate(index)}</li>
    </Suspense>
  )
  return <ul>{Array.from({ length: count }, boundary)}</ul>
}

export async function measureStreaming(): Promise<void> {
  const { url, close } = await listen(({ jsx, request }) => {
    const data = { count: Number(request.input('count')), delay: Number(request.input('delay', 0)) }
    return jsx.stream(Page, { data, layout: Layout })
  })

  const firstByte = (delay: number) => async () => {
    const start = performance.now()
    const { body } = await fetch(`${url}?count=1&delay=${delay}`)
    const reader = body!.getReader()
    await reader.read()

    const elapsed = performance.now() - start
    await reader.cancel()
    return elapsed
  }

  const lastByte = (count: number) => async () => {
    const start = performance.now()
    const html = await fetch(`${url}?count=${count}`).then((response) => response.text())

    const elapsed = performance.now() - start
    assert.equal(html.match(/Item \d/g)?.length, count)
    return elapsed
  }

  heading('Time to the first byte, by the slowest boundary')
  const first = await interleave({ '10 ms': firstByte(10), '1,000 ms': firstByte(1_000) }, 100)
  figures(first, 'ms')
  figure('slow / quick', first['1,000 ms'] / first['10 ms'], '×', { atMost: 1.2 })

  heading('Time to the last byte, by the number of boundaries')
  const last = await interleave(
    { '100': lastByte(100), '1,000': lastByte(1_000), '10,000': lastByte(10_000) },
    11
  )
  figures(last, 'ms')
  figure('1,000 / 100', last['1,000'] / last['100'], '×', { atMost: 13 })
  figure('10,000 / 1,000', last['10,000'] / last['1,000'], '×', { atMost: 13 })

  close()
}
