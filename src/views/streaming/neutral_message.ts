const MESSAGE = 'This part could not be loaded.'

// A parser moves bare text out of a table, a select does not show it, and a list may not hold it.
// Kita closes every element, so the tag before a place tells what belongs there.
const WRAPPINGS: [before: RegExp, html: string][] = [
  [
    /^(table|thead|tbody|tfoot|\/(tr|thead|tbody|caption|colgroup))$/,
    `<tr><td colspan="100">${MESSAGE}</td></tr>`,
  ],
  [/^(tr|\/td|\/th)$/, `<td>${MESSAGE}</td>`],
  [/^(ul|ol|menu|\/li)$/, `<li>${MESSAGE}</li>`],
  [/^(select|optgroup|datalist|\/option|\/optgroup)$/, `<option disabled>${MESSAGE}</option>`],
]

const TAG_NAME = /<(\/?[a-z][\w-]*)/iy

/** What a failed boundary without a `catch` shows, in an element that is valid after a tag. */
export function neutralMessage(tagBefore = ''): string {
  return WRAPPINGS.find(([before]) => before.test(tagBefore))?.[1] ?? MESSAGE
}

/** The name of the last tag in a part of some HTML, such as `ul` or `/li`. */
export function lastTagIn(html: string, from: number, to: number): string | undefined {
  for (let at = to - 1; at >= from; at--) {
    if (html[at] !== '<') continue

    TAG_NAME.lastIndex = at
    const name = TAG_NAME.exec(html)?.[1]
    if (name) return name
  }
}
