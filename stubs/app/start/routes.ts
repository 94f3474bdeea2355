import router from '@adonisjs/core/services/router'
import { controllers } from '#generated/controllers'
import { middleware } from '#start/kernel'
import { resources } from '#start/resources'

router.get('/', [controllers.Notes, 'index']).as('home')
router.post('/notes', [controllers.Notes, 'store']).use(middleware.auth())

router.get('/login', [controllers.Session, 'create'])
router.post('/login', [controllers.Session, 'store'])
router.post('/logout', [controllers.Session, 'destroy'])
router.post('/api/tokens', [controllers.Tokens, 'store']).problemDetails()

// The models' own rules decide what each visitor sees and may do here.
router.resourceful(resources, { prefix: '/api' })
router.resourcefulPages(resources, { prefix: '/admin' })
