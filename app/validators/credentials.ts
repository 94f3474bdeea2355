import Joi from 'joi'

export interface Credentials {
  email: string
  password: string
}

export const credentialsSchema = Joi.object<Credentials>({
  email: Joi.string().trim().lowercase().email({ tlds: false }).required(),
  password: Joi.string().max(200).required(),
})
