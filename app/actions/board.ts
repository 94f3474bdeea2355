import { defineActions } from 'adonis-anemone/islands'
import { resource } from 'adonis-anemone/resources'
import Joi from 'joi'
import Ticket, { type Status, STATUSES } from '#models/ticket'

export default defineActions({
  move: {
    input: Joi.object<{ id: number; status: Status }>({
      id: Joi.number().integer().required(),
      status: Joi.valid(...STATUSES).required(),
    }),
    run: ({ id, status }, ctx) => resource(Ticket, ctx).update(id, { status }),
  },
})
