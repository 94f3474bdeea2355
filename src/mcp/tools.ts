import type { ToolAnnotations } from '@modelcontextprotocol/sdk/types.js'
import { z } from 'zod'
import { settings } from '../config/index.js'
import { type Action, isPlainObject, type MountedResource } from '../http/index.js'
import { PERIODS } from '../lucid/index.js'
import {
  type ActionDescription,
  describeModel,
  type Field,
  type Id,
  type JsonSchema,
  type LinkEntry,
  linkSchema,
  type ModelDescription,
  namesIn,
  type Permissions,
  type Resource,
  valuesSchema,
} from '../resources/internal.js'

/** A model, with one caller's permissions and operations on it. */
export interface ToolContext {
  model: ModelDescription
  permissions: Permissions
  operations: Resource
  /** The schemas of the relations that the caller may write with a record. */
  nested: Record<string, JsonSchema>
}

export interface ToolDefinition<Input = unknown> {
  /** What `only` and `except` call it. */
  action: Action
  /** In snake case, it ends the tool's name. Defaults to the action. */
  name?: string
  isOffered(permissions: Permissions): boolean
  hints: ToolAnnotations
  /** The first paragraph of its description. */
  summary(modelName: string): string
  listsFields?: boolean
  input(context: ToolContext): z.ZodType<Input>
  run(operations: Resource, input: Input): Promise<object>
}

const tool = <Input>(definition: ToolDefinition<Input>): ToolDefinition => definition

const READ_ONLY = { readOnlyHint: true, destructiveHint: false }
const ADDITIVE = { readOnlyHint: false, destructiveHint: false, idempotentHint: false }
const DESTRUCTIVE = { readOnlyHint: false, destructiveHint: true, idempotentHint: true }

/*
 * Zod checks only the basic shape of a tool's input. Constraints in `meta` are shown to the assistant
 * but enforced by the operations, so a tool gives the same errors as the JSON API.
 */

const fieldsNamed = ({ model }: ToolContext, names: string[]) =>
  names.map((name) => model.fields.get(name)!)

function idSchema({ model }: Pick<ToolContext, 'model'>): z.ZodType<Id> {
  const { names, isComposite } = model.primaryKey
  const part = z.union([z.string(), z.number()])
  if (!isComposite) return part.describe(`The ${names[0]} of the ${model.name}`)
  return z
    .array(z.union([...part.options, z.boolean()]))
    .length(names.length)
    .describe(`The key of the ${model.name}: [${names.join(', ')}]`)
}

function namesSchema(description: string, choices?: string[]): z.ZodOptional<z.ZodType<string[]>> {
  const name = choices?.length ? z.string().meta({ enum: choices }) : z.string()
  return z.array(name).describe(description).optional()
}

function filterSchema(context: ToolContext): z.ZodOptional<z.ZodString> {
  const { queryable, queryableRelations } = context.permissions
  const sentences = [
    'A Lucene-style filter: field:value, field:"two words", field:*part*, field:(a OR b),',
    'field:[1 TO 5], field:>=3, _exists_:field, with AND, OR, NOT and parentheses.',
    `Bare words search the text fields. Fields: ${queryable.join(', ')}.`,
  ]
  if (fieldsNamed(context, queryable).some(({ holdsJson }) => holdsJson)) {
    sentences.push('object.key:>1 looks inside an object, and array:value finds a whole item.')
  }
  if (queryableRelations.length > 0) {
    sentences.push(`Also relation.field, through: ${queryableRelations.join(', ')}.`)
    sentences.push('In relation:(a:1 AND b:2), one related record meets both.')
  }
  return z.string().describe(sentences.join(' ')).optional()
}

function dataSchema(context: ToolContext, action: 'create' | 'update'): z.ZodType<object> {
  const isNew = action === 'create'
  const fields = fieldsNamed(context, context.permissions[isNew ? 'creatable' : 'updatable'])

  // In an update, a client that fills in defaults would overwrite what it was not asked to.
  const schemaOf = ({ jsonSchema }: Field) =>
    isNew ? jsonSchema : { ...jsonSchema, default: undefined }

  return z.looseObject({}).meta({
    properties: {
      ...Object.fromEntries(fields.map((field) => [field.name, schemaOf(field)])),
      ...context.nested,
    },
    required: fields.filter((field) => isNew && field.required).map(({ name }) => name),
    additionalProperties: false,
  })
}

function linkEntrySchema({ model, permissions }: ToolContext): z.ZodType<LinkEntry> {
  const relations = permissions.settableRelations.map((name) => model.relations.get(name)!)
  const withValues = relations.flatMap(
    (relation) => (linkSchema(relation).anyOf as JsonSchema[] | undefined)?.slice(1) ?? []
  )
  const composite = relations.filter(({ target }) => target.primaryKey.isComposite)
  return z.union([
    z.string(),
    z.number(),
    ...composite.map(({ target }) => idSchema({ model: target })),
    ...withValues.map((one) => z.looseObject({}).meta(one)),
  ])
}

const timeZoneSchema = z
  .string()
  .describe('The zone of days, such as Asia/Tokyo. The default is UTC')
  .optional()

const includeOptionsSchema = z
  .array(
    z.strictObject({
      relation: z.string(),
      filter: z.string().optional(),
      sort: z.array(z.string()).optional(),
      limit: z.int().min(1).optional(),
    })
  )
  .describe('Embeds a relation with its own filter, sort and limit for each record')
  .optional()

interface Embedding {
  include?: string[]
  includeOptions?: z.infer<typeof includeOptionsSchema>
}

/** A tool takes a list where `include` takes an object, since not every assistant accepts free keys. */
function withIncludes<Input extends Embedding>({
  include = [],
  includeOptions = [],
  ...rest
}: Input) {
  const entries = includeOptions.map(({ relation, ...options }) => [relation, options])
  return {
    ...rest,
    include: Object.fromEntries([...namesIn(include).map((path) => [path, true]), ...entries]),
  }
}

const deletedOption = ({ permissions }: ToolContext): object =>
  permissions.restore
    ? {
        deleted: z.enum(['only', 'with']).describe('Only deleted records, or those too').optional(),
      }
    : {}

const outputOptions = ({ permissions }: ToolContext) => ({
  fields: namesSchema('The only fields to return', permissions.readable),
  include: namesSchema(`Related records to embed: ${permissions.relations.join(', ') || 'none'}`),
  includeOptions: includeOptionsSchema,
  timeZone: timeZoneSchema,
})

const pagingOptions = () => ({
  page: z.int().min(1).optional(),
  perPage: z.int().min(1).meta({ maximum: settings().limits.maxPerPage }).optional(),
})

const list = tool({
  action: 'list',
  isOffered: (permissions) => permissions.list,
  hints: READ_ONLY,
  summary: (name) => `Find ${name} records, a page at a time.`,
  listsFields: true,
  input: (context) =>
    z.strictObject({
      filter: filterSchema(context),
      ...deletedOption(context),
      sort: namesSchema('Fields to sort by. A leading "-" means descending'),
      ...outputOptions(context),
      ...pagingOptions(),
    }),
  run: (operations, input) => operations.list(withIncludes(input)),
})

const read = tool({
  action: 'read',
  isOffered: (permissions) => permissions.read,
  hints: READ_ONLY,
  summary: (name) => `Get one ${name}.`,
  listsFields: true,
  input: (context) => z.strictObject({ id: idSchema(context), ...outputOptions(context) }),
  run: (operations, { id, ...options }) => operations.read(id, withIncludes(options)),
})

const groupNames = (context: ToolContext) =>
  fieldsNamed(context, context.permissions.queryable).flatMap(({ name, kind }) =>
    kind.startsWith('date') ? [name, ...PERIODS.map((period) => `${name}:${period}`)] : [name]
  )

const aggregate = tool({
  action: 'aggregate',
  isOffered: (permissions) => permissions.list,
  hints: READ_ONLY,
  summary: (name) => `Count or total ${name} records, in all or in groups.`,
  input: (context) =>
    z.strictObject({
      filter: filterSchema(context),
      ...deletedOption(context),
      timeZone: timeZoneSchema,
      groupBy: namesSchema(
        'Fields to group by. The group of a period is its first day',
        groupNames(context)
      ),
      select: namesSchema('Any of count, sum:field, avg:field, min:field and max:field'),
      sort: namesSchema('Names from groupBy and select. A leading "-" means descending'),
      limit: z.int().min(1).describe('How many groups to return').optional(),
    }),
  run: (operations, input) => operations.aggregate(input),
})

const create = tool({
  action: 'create',
  isOffered: (permissions) => permissions.create,
  hints: ADDITIVE,
  summary: (name) => `Create one ${name}.`,
  input: (context) => z.strictObject({ data: dataSchema(context, 'create') }),
  run: (operations, { data }) => operations.create(data),
})

const update = tool({
  action: 'update',
  isOffered: (permissions) => permissions.update,
  hints: DESTRUCTIVE,
  summary: (name) => `Change one ${name}. Fields that are left out stay as they are.`,
  input: (context) =>
    z.strictObject({ id: idSchema(context), data: dataSchema(context, 'update') }),
  run: (operations, { id, data }) => operations.update(id, data),
})

const setRelated = tool({
  action: 'setRelated',
  isOffered: (permissions) => permissions.settableRelations.length > 0,
  hints: DESTRUCTIVE,
  summary: (name) =>
    `Set the records that one ${name} is linked to. Those that are left out are unlinked, so to add one, read the present ones with "include" first.`,
  input: (context) =>
    z.strictObject({
      id: idSchema(context),
      relation: z.string().meta({ enum: context.permissions.settableRelations }),
      ids: z.array(linkEntrySchema(context)).describe('The ids of all records to link'),
    }),
  async run(operations, { id, relation, ids }) {
    await operations.setRelated(id, relation, ids)
    return { linked: ids }
  },
})

const remove = tool({
  action: 'delete',
  isOffered: (permissions) => permissions.delete,
  hints: DESTRUCTIVE,
  summary: (name) => `Delete one ${name}.`,
  input: (context) => z.strictObject({ id: idSchema(context) }),
  async run(operations, { id }) {
    await operations.delete(id)
    return { deleted: id }
  },
})

const restore = tool({
  action: 'restore',
  isOffered: (permissions) => permissions.restore ?? false,
  hints: ADDITIVE,
  summary: (name) => `Bring back one deleted ${name}.`,
  input: (context) => z.strictObject({ id: idSchema(context) }),
  run: (operations, { id }) => operations.restore(id),
})

const purge = tool({
  action: 'delete',
  name: 'purge',
  isOffered: (permissions) => permissions.purge ?? false,
  hints: DESTRUCTIVE,
  summary: (name) => `Delete one ${name} for good. It cannot be restored.`,
  input: (context) => z.strictObject({ id: idSchema(context) }),
  async run(operations, { id }) {
    await operations.delete(id, { purge: true })
    return { purged: id }
  },
})

const history = tool({
  action: 'history',
  isOffered: (permissions) => permissions.history ?? false,
  hints: READ_ONLY,
  summary: (name) => `See who changed what in one ${name}, newest first.`,
  input: (context) => z.strictObject({ id: idSchema(context), ...pagingOptions() }),
  run: (operations, { id, ...options }) => operations.history(id, options),
})

function actionTool({
  name,
  input,
  isStatic,
  docs,
  declaration,
}: ActionDescription): ToolDefinition {
  const data = z.looseObject({}).meta(valuesSchema(input))
  const dataShape =
    input.length === 0 ? {} : { data: input.some((one) => one.required) ? data : data.optional() }

  return tool<{ id?: Id; data?: object }>({
    action: 'run',
    name,
    isOffered: (permissions) => permissions.actions?.includes(name) ?? false,
    hints: { ...DESTRUCTIVE, idempotentHint: false, title: declaration.title },
    summary: (model) =>
      [`Run "${name}" on ${isStatic ? model : `one ${model}`}.`, docs.description]
        .filter(Boolean)
        .join(' '),
    input: (context) =>
      z.strictObject({
        ...(!isStatic && { id: idSchema(context) }),
        ...dataShape,
      }) as z.ZodType<object>,
    async run(operations, { id, data: sent }) {
      const result = await (isStatic ? operations.run(name, sent) : operations.run(id!, name, sent))
      return isPlainObject(result) ? result : { result }
    },
  })
}

const TOOLS = [list, read, aggregate, create, update, setRelated, remove]

/** Every tool that a resource has, whoever calls. The boot checks their names. */
export async function toolsOf(mounted: MountedResource): Promise<ToolDefinition[]> {
  const { actions, options } = describeModel(await mounted.model())
  const optional = [options.softDelete ? [restore, purge] : [], options.history ? [history] : []]
  return [...TOOLS, ...optional.flat(), ...actions.values().map(actionTool)].filter(({ action }) =>
    mounted.allows(action)
  )
}

/** What an assistant reads about a tool: its summary, then the model's description and fields. */
export function describeTool(
  { summary, listsFields }: ToolDefinition,
  context: ToolContext
): string {
  const { name, description } = context.model
  return [summary(name), description, listsFields && describeFields(context)]
    .filter(Boolean)
    .join('\n\n')
}

/** A line for each field that the caller can read, with its type, choices and description. */
function describeFields(context: ToolContext): string {
  const lines = fieldsNamed(context, context.permissions.readable).map((field) => {
    const type = field.type.enum?.join(' | ') ?? field.kind
    return [`- ${field.name} (${type})`, field.docs.description].filter(Boolean).join(': ')
  })
  return ['Fields:', ...lines].join('\n')
}
