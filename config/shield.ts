import app from '@adonisjs/core/services/app'
import { defineConfig } from '@adonisjs/shield'
import { needsNoCsrfToken } from '#services/credentials'

export default defineConfig({
  csp: {
    enabled: true,
    directives: {
      defaultSrc: ["'self'"],
      scriptSrc: ["'self'", '@nonce'],
      styleSrc: ["'self'", '@nonce'],
      imgSrc: ["'self'", 'data:'],
      // Vite's hot reload talks over a WebSocket on a port of its own.
      connectSrc: app.inDev ? ["'self'", 'ws:'] : ["'self'"],
      workerSrc: app.inDev ? ["'self'", 'blob:'] : ["'self'"],
      objectSrc: ["'none'"],
      baseUri: ["'none'"],
      frameAncestors: ["'none'"],
    },
  },
  csrf: {
    enabled: true,
    exceptRoutes: needsNoCsrfToken,
    // Transmit's own client reads its token from this cookie.
    enableXsrfCookie: true,
    methods: ['POST', 'PUT', 'PATCH', 'DELETE'],
  },
  xFrame: { enabled: true, action: 'DENY' },
  hsts: { enabled: app.inProduction, maxAge: '180 days' },
  contentTypeSniffing: { enabled: true },
})
