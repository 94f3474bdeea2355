import transmit from '@adonisjs/transmit/services/main'

transmit.registerRoutes()
