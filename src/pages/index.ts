/**
 * The generated pages (`router.resourcefulPages`), and their components for use in an app's pages.
 *
 * `routing/` registers the routes. Each request gets a `Site` (one mount) with a `Section` for each
 * resource. The handlers are the `*_page` and `*_pages` files. A handler calls `resources/` as the
 * viewer, and passes its JSX to `renderPage`, which adds the layout and any custom page.
 *
 * - `records/` describes a model as `Attribute`s, and formats values and labels.
 * - `table/` renders a page of records. `list/` adds the search, the filters and the views.
 * - `search/` finds resources by title and records across resources.
 * - `form/` renders a `FormInput` for each writable attribute, plus a `Baseline` of their values.
 *   `saveResourceForm` compares the post with it, to write only the edits and to detect conflicts.
 *   Nested children and pivot values are `FormRows`, and each row has a baseline of its own.
 * - `actions/` has the buttons of a model's actions, and the page that asks for their input.
 * - `charts/` checks the options of a stat or a chart into a `Figure`, reads a `Dataset` of
 *   aggregates, puts it into words as a `Plot`, and draws that.
 * - `deleted/` has the bin, the Undo that follows a delete, and what a delete does to other rows.
 * - `import/` keeps an uploaded CSV file, previews it with a dry run, and imports it.
 */
export { Pagination } from '../views/internal.js'
export type { OverviewEntry, ResourceChartProps, ResourceStatProps } from './charts/options.js'
export { ResourceChart } from './charts/resource_chart.js'
export { ResourceStat } from './charts/resource_stat.js'
export { ResourceDetail, type ResourceDetailProps } from './resource_detail.js'
export { ResourceForm, type ResourceFormProps } from './form/resource_form.js'
export { type SaveResourceFormOptions, saveResourceForm } from './form/save.js'
export type {
  ListView,
  ResourcePageProps,
  PagesLayoutProps,
  PagesOptions,
  ResourcePagesDefinition,
} from './routing/options.js'
export { ResourceTable, type ResourceTableProps } from './table/table.js'
