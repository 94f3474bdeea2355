import { PageScript } from '../layout/page_script.js'
import { visuallyHidden } from '../styles/elements.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-select-all': HtmlTag
    }
  }
}

export function SelectAll(): JSX.Element {
  return (
    <>
      <span class={visuallyHidden}>Selection</span>
      <anemone-select-all>
        <input type="checkbox" aria-label="Select all on this page" />
      </anemone-select-all>
      <PageScript />
    </>
  )
}
