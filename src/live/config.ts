import Joi from 'joi'

export interface LiveSettings {}

export const liveSchema = Joi.object<LiveSettings>({})
