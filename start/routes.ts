import router from '@adonisjs/core/services/router'
import transmit from '@adonisjs/transmit/services/main'
import { controllers } from '#generated/controllers'
import { adminResources } from '#start/admin'
import { middleware } from '#start/kernel'
import { overview } from '#start/overview'
import { resources } from '#start/resources'

router.get('/', [controllers.Projects, 'index']).as('home')
router.get('/projects/:id', [controllers.Projects, 'show'])
router.get('/projects/:id/report', [controllers.Projects, 'report'])
router.get('/tickets/:id', [controllers.Tickets, 'show'])
router.get('/tickets/:id/related', [controllers.Tickets, 'related'])

router
  .group(() => {
    router.get('/projects/:id/tickets/new', [controllers.Tickets, 'create'])
    router.post('/projects/:id/tickets', [controllers.Tickets, 'store'])
    router.get('/tickets/:id/edit', [controllers.Tickets, 'edit'])
    router.patch('/tickets/:id', [controllers.Tickets, 'update'])
    router.delete('/tickets/:id', [controllers.Tickets, 'destroy'])
    router.post('/tickets/:id/comments', [controllers.Comments, 'store'])
    router.actions('/actions/board', () => import('#actions/board'))
  })
  .use(middleware.auth())

router.get('/login', [controllers.Session, 'create'])
router.post('/login', [controllers.Session, 'store'])
router.post('/logout', [controllers.Session, 'destroy'])

router.post('/api/tokens', [controllers.Tokens, 'store']).problemDetails()
router.resourceful(resources, { prefix: '/api', openapi: { title: 'Ticket tracker API' } })
router.resourcefulPages(adminResources, {
  prefix: '/admin',
  search: true,
  overview,
  exportLabels: true,
  middleware: [middleware.auth()],
})

transmit.registerRoutes()
