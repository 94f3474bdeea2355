/// <reference types="vite/client" />
import { registerIslands } from 'adonis-anemone/client'

registerIslands(import.meta.glob('../islands/*.tsx'))
