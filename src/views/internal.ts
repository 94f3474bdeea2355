export { cspNonce, csrfToken, findHttpContext, httpContext, nonceOf } from './context.js'
export { E_INVALID_FORM, type FieldError } from './forms/errors.js'
export { Field, type FieldProps } from './forms/field.js'
export { Flash } from './forms/flash.js'
export { Form, type FormProps } from './forms/form.js'
export {
  currentPage,
  type FormOrigin,
  isFromClient,
  readOrigin,
  sendToClient,
} from './forms/form_origin.js'
export { findRefill } from './forms/input.js'
export { scheduleReplay } from './forms/replay_middleware.js'
export { Head } from './head/head.js'
export { forBothDialects, fromApp, mapValues, toApp } from './markup/dialects.js'
export { escapeJson } from './markup/helpers.js'
export { type Content, raw } from './markup/markup.js'
export { jsx } from './markup/runtime.js'
export { NavLink } from './navigation/nav_link.js'
export { Pagination } from './navigation/pagination.js'
export {
  JsxRenderer,
  type RenderedFragment,
  renderFragment,
  type RenderOptions,
  type View,
} from './render/jsx.js'
export { LateContent } from './render/late_content.js'
export type { Layout, LayoutProps } from './render/layouts.js'
export { Stream } from './streaming/components.js'
export { css, s } from './styles.js'
export { Vite } from './vite.js'
export { forgetTyped, isNotationField, readTyped } from './forms/notation.js'
