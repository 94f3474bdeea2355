import Joi from 'joi'

export interface ApiSettings {}

export const apiSchema = Joi.object<ApiSettings>({})
