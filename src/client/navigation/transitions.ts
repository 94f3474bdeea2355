import { session } from '@hotwired/turbo'

interface PageView {
  renderPage(
    ...args: [page: object, isPreview: boolean, willRender: boolean, visit?: Visit]
  ): unknown
}

interface Visit {
  state: string
}

const { view } = session as unknown as { view: PageView }
const { renderPage } = view

// A view transition renders a frame later. Turbo would then show a visit that Back has overtaken,
// and keep it in the cache under the other page's URL.
view.renderPage = (...args) => args[3]?.state === 'canceled' || renderPage.apply(view, args)
