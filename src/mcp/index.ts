export type { McpOptions } from './mount.js'
