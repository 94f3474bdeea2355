import { defineConfig } from 'adonis-anemone'

export default defineConfig({})
