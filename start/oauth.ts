import router from '@adonisjs/core/services/router'
import { resources } from '#start/resources'

router.resourcefulMcp(resources, { path: '/mcp', name: 'tickets' })
