import { defineConfig } from 'adonis-anemone'

export default defineConfig({
  database: { statementTimeout: 30_000, lockTimeout: 10_000 },
  // Only the admin is translated. For a browser in any other language, this gives none.
  locale: ({ request }) =>
    request.url().startsWith('/admin') ? request.language(['en-GB', 'de', 'fr', 'es']) : undefined,
  views: { layout: () => import('#views/layouts/app') },
})

declare module 'adonis-anemone' {
  interface AnemoneTypes {
    strict: true
  }
}
