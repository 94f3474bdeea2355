import { defineConfig } from 'adonis-anemone'

export default defineConfig({
  views: { layout: () => import('#views/layouts/anemone') },
})
