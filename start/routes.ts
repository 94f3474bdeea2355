import router from '@adonisjs/core/services/router'
import transmit from '@adonisjs/transmit/services/main'
import { controllers } from '#generated/controllers'
import { middleware } from '#start/kernel'
import { resources } from '#start/resources'

router.get('/', [controllers.Projects, 'index']).as('home')
router.get('/projects/:id', [controllers.Projects, 'show'])
router.get('/projects/:id/report', [controllers.Projects, 'report'])
router.get('/tickets/:id', [controllers.Tickets, 'show'])
router.post('/tickets/:id/comments', [controllers.Comments, 'store']).use(middleware.auth())

router.actions('/actions/board', () => import('#actions/board')).use(middleware.auth())

router.get('/login', [controllers.Session, 'create'])
router.post('/login', [controllers.Session, 'store'])
router.post('/logout', [controllers.Session, 'destroy'])

router.post('/api/tokens', [controllers.Tokens, 'store']).problemDetails()
router.resourceful(resources, { prefix: '/api' })

transmit.registerRoutes()
