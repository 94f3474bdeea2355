import router from '@adonisjs/core/services/router'
import { controllers } from '#generated/controllers'

router.get('/health', [controllers.Health, 'alive']).problemDetails()
router.get('/ready', [controllers.Health, 'ready']).problemDetails()
