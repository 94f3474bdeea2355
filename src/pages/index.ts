export { Pagination } from '../views/navigation/pagination.js'
export { ResourceDetail, type ResourceDetailProps } from './detail/resource_detail.js'
export { ResourceForm, type ResourceFormProps } from './form/resource_form.js'
export { type SaveResourceFormOptions, saveResourceForm } from './form/save.js'
export type {
  ResourcePageProps,
  PagesLayoutProps,
  PagesOptions,
  ResourcePagesDefinition,
} from './routing/options.js'
export { ResourceTable, type ResourceTableProps } from './table/resource_table.js'
