import adonisjs from '@adonisjs/vite/client'
import { defaultClientConditions, defineConfig } from 'vite'

export default defineConfig({
  plugins: [
    adonisjs({
      entryPoints: ['resources/css/app.css', 'resources/js/app.ts'],
      reload: ['resources/views/**/*.tsx', 'resources/islands/**/*'],
    }),
  ],
  resolve: { conditions: ['anemone-source', ...defaultClientConditions] },
})
