import { css, s } from '../../../src/client/islands/styles.js'

Object.assign(window, { css, s })
