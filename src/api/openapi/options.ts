import Joi from 'joi'

/** What a mount's OpenAPI document says beyond what the models declare. */
export interface OpenApiOptions {
  title?: string
  /** The version of your API. */
  version?: string
  /** Markdown. */
  description?: string
  /** Security Scheme Objects by name, in place of those that the app's auth guards suggest. */
  securitySchemes?: Record<string, object>
}

export const openApiSchema = Joi.object<OpenApiOptions>({
  title: Joi.string(),
  version: Joi.string(),
  description: Joi.string(),
  securitySchemes: Joi.object().pattern(/^[\w.-]+$/, Joi.object()),
})
