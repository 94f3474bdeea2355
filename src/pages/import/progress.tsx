import { ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { Stream } from '../../views/internal.js'
import { EmptyState } from '../layout/components.js'
import { card } from '../styles/elements.js'
import { steps } from '../styles/import.js'

interface RowCount {
  done: number
  total: number
}

interface ProgressProps {
  stage: 'checking' | 'importing'
  /** Does the work, and returns the final content. */
  run(report: (count: RowCount) => void, signal: AbortSignal): JSX.Element
}

/** Streams a bar for each percent of some work, and then its outcome. Only the last one shows. */
export function Progress({ stage, run }: ProgressProps): JSX.Element {
  async function* stages(signal: AbortSignal): AsyncGenerator<{ html: JSX.Element }> {
    let reported = Promise.withResolvers<RowCount>()
    let shownPercent = -1

    const outcome = run((count) => {
      const percent = Math.floor((100 * count.done) / count.total)
      if (percent === shownPercent) return
      shownPercent = percent
      reported.resolve(count)
    }, signal)

    const finished = Promise.resolve(outcome).then(() => undefined)

    for (let count; (count = await Promise.race([finished, reported.promise]));) {
      reported = Promise.withResolvers()
      yield { html: <Bar stage={stage} count={count} /> }
    }
    yield { html: outcome }
  }

  return (
    <div class={steps}>
      <Stream source={stages} timeout={Infinity} fallback={<Bar stage={stage} />} catch={failure}>
        {({ html }) => html}
      </Stream>
    </div>
  )
}

function Bar({ stage, count }: Pick<ProgressProps, 'stage'> & { count?: RowCount }) {
  return (
    <label class={`${card} ${steps}-bar`}>
      <span>{count ? t(`import.${stage}Row`, { ...count }) : t(`import.${stage}`)}</span>
      <progress value={count?.done} max={count?.total} />
    </label>
  )
}

function failure(error: unknown): JSX.Element {
  const text = error instanceof ResourceError ? error.message : t('import.serverError')
  return <EmptyState title={t('import.failed')} text={text} problem />
}
