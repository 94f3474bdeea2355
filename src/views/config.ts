import Joi from 'joi'

export interface ViewsSettings {}

export const viewsSchema = Joi.object<ViewsSettings>({})
