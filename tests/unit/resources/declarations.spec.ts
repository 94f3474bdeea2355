import { compose } from '@adonisjs/core/helpers'
import { BaseModel, column } from '@adonisjs/lucid/orm'
import { test } from '@japa/runner'
import * as r from 'adonis-anemone/resources'
import { DateTime } from 'luxon'
import { modelOn } from '#tests/fixtures/resources/define'
import { Person, Tag, Task } from '#tests/fixtures/resources/models'
import { Validator } from '../../../src/resources/operations/validator.js'
import { contextOf } from '#tests/fixtures/resources/callers'

const field = r.resourcefulColumn as any

/** Describes a model named Post, whose `subject` has this decorator. */
function declare(decorator: any, options?: r.ResourcefulOptions) {
  class Post extends modelOn('posts', options) {}
  decorator(Post.prototype, 'subject')
  return r.describeModel(Post)
}

const schemaOf = (decorator: any) => declare(decorator).fields.get('subject')!.jsonSchema

function faultsOf(decorator: any, value: unknown) {
  const { errors = [] } = new Validator(contextOf(), 'create').check(
    declare(decorator).fields.get('subject')!,
    value
  )
  return errors.map((error) => `${error.field}:${error.rule}`)
}

test.group('resources | declarations', () => {
  test('a variant implies its type, and takes it either way', ({ assert }) => {
    const expected = { type: 'integer', minimum: 0, maximum: 5 }
    assert.deepEqual(schemaOf(field.unsignedint({ max: 5 })), expected)
    assert.deepEqual(
      schemaOf(field.unsignedint({ type: r.ResourcefulIntegerType({ maximum: 5 }) })),
      expected
    )
    assert.deepEqual(
      schemaOf(field({ type: r.ResourcefulUnsignedIntegerType({ max: 5 }) })),
      expected
    )
  })

  test('the JSON Schema has the constraints, the default and the docs', ({ assert }) => {
    const docs = {
      description: 'Mood',
      deprecated: true,
      externalDocs: { url: 'https://docs.test' },
    }
    assert.deepEqual(
      schemaOf(
        field.string({ ...docs, enum: ['up'], nullable: true, default: 'up', example: 'up' })
      ),
      {
        ...docs,
        type: ['string', 'null'],
        enum: ['up', null],
        default: 'up',
        examples: ['up'],
      }
    )
    assert.deepEqual(schemaOf(field.dateTime({ autoCreate: true })), {
      type: 'string',
      format: 'date-time',
      readOnly: true,
    })
    assert.containSubset(schemaOf(field.bigint({ default: 5n, writeOnly: true })), {
      type: 'string',
      default: '5',
      writeOnly: true,
    })
    assert.notProperty(schemaOf(field.string({ default: () => 'mine' })), 'default')
  })

  test("the JSON Schema keeps a pattern's flags", ({ assert }) => {
    assert.equal(schemaOf(field.string({ pattern: /^[a-z]+$/iu })).pattern, '(?i:^[a-z]+$)')
  })

  test('the example of a {0} is published in its JSON form')
    .with([
      ['bigint', 9007199254740993n, '9007199254740993'],
      ['integer', '42', 42],
      ['date', DateTime.utc(2030, 1, 31), '2030-01-31'],
      ['binary', Buffer.from([1, 2, 3]), 'AQID'],
      ['object', { a: 1 }, { a: 1 }],
    ])
    .run(({ assert }, [variant, example, json]: any) => {
      const { docs, jsonSchema } = declare(field[variant]({ example })).fields.get('subject')!
      assert.deepEqual([docs.example, jsonSchema.examples], [json, [json]])
    })

  test("Lucid's own options reach Lucid", ({ assert }) => {
    const { Model } = declare(
      field.date({ columnName: 'On', serializeAs: 'on', meta: { mine: 1 }, autoUpdate: true })
    )
    assert.containSubset(Model.$getColumn('subject'), {
      columnName: 'On',
      serializeAs: 'on',
      meta: { mine: 1, type: 'date', autoUpdate: true },
    })
  })

  test('describes fields, relations and the label', ({ assert }) => {
    const { fields, relations, label, key } = r.describeModel(Task)
    assert.deepEqual(
      [...fields.values()].filter(({ required }) => required).map(({ name }) => name),
      ['teamId', 'title']
    )
    assert.deepEqual([key.name, label.name], ['id', 'title'])
    assert.strictEqual(relations.get('assignee')!.foreignKey, fields.get('assigneeId'))
    assert.strictEqual(relations.get('creator')!.target, r.describeModel(Person))

    assert.equal(declare(field.string()).label.name, 'subject')
    assert.equal(declare(field.string({ writeOnly: true })).label.name, 'id')
    assert.equal(declare(field.integer(), { label: 'subject' }).label.name, 'subject')
  })

  test("a subclass's fields stay out of its parent", ({ assert }) => {
    class Chore extends Task {
      @r.resourcefulColumn.string() declare room: string
    }
    assert.includeMembers([...r.describeModel(Chore).fields.keys()], ['title', 'room'])
    assert.isFalse(Task.$resourceful.fields.has('room'))
  })

  test('a subclass inherits a relation whose key is named by its column', ({ assert }) => {
    class Owned extends modelOn('posts') {
      @r.resourcefulColumn.unsignedint() declare ownerId: number
      @r.resourcefulBelongsTo(() => Person, { foreignKey: 'owner_id' }) declare owner: never
      @r.resourcefulManyToMany(() => Tag) declare tags: never
    }
    class Post extends Owned {}

    const { relations } = r.describeModel(Post)
    assert.equal(relations.get('owner')!.ownColumn, 'owner_id')
    assert.equal(relations.get('tags')!.targetColumn, 'slug')
  })
})

test.group('resources | constraints', () => {
  const address = {
    properties: {
      zip: r.ResourcefulStringType({ pattern: /^\d+$/ }),
      floor: { type: ['integer', 'null'] },
    },
    required: ['zip'],
    additionalProperties: false,
  }

  const scoped = (validationScoper: (schema: any) => unknown) => ({ validationScoper })
  const listOf = (items: object) => ({ items })

  test('{0} {1} takes {2} and refuses {3}')
    .with([
      ['string', { maxLength: 2 }, '🪸🪸', 'abc', 'subject:maxLength'],
      ['string', { minLength: 2 }, 'ab', '🪸', 'subject:minLength'],
      ['string', { format: 'email' }, 'a@b.test', 'a', 'subject:format'],
      ['string', { format: 'uri' }, 'https://b.test', 'b test', 'subject:format'],
      [
        'string',
        { format: 'uuid' },
        '1B4E28BA-2FA1-41D2-883F-0016D3CCA427',
        '1b4e',
        'subject:format',
      ],
      ['string', { pattern: '^a' }, 'ab', '', 'subject:pattern'],
      ['string', {}, '', null, 'subject:type'],
      ['string', { enum: ['a'] }, 'a', 'b', 'subject:enum'],
      ['number', { min: 0, max: 999.99 }, 999.99, 1000, 'subject:maximum'],
      ['number', { exclusiveMinimum: 0 }, 0.1, 0, 'subject:exclusiveMinimum'],
      ['integer', { multipleOf: 5 }, 10, 11, 'subject:multipleOf'],
      ['unsignedint', {}, 0, -1, 'subject:minimum'],
      [
        'bigint',
        { min: '9007199254740993' },
        '9007199254740993',
        '9007199254740992',
        'subject:minimum',
      ],
      ['decimal', { max: '0.3' }, '0.30', '0.300000000000000001', 'subject:maximum'],
      ['decimal', scoped((schema) => schema.max(100)), '100.00', '100.01', 'subject:maximum'],
      ['decimal', scoped((schema) => schema.positive()), '0.01', '0', 'subject:exclusiveMinimum'],
      ['bigint', scoped((schema) => schema.min(5)), '5', '-12345', 'subject:minimum'],
      ['bigint', scoped((schema) => schema.less(5)), '4', '5', 'subject:exclusiveMaximum'],
      ['object', address, { zip: '1', floor: null }, { zip: 'a' }, 'subject.zip:pattern'],
      ['object', address, { zip: '1', floor: 2 }, {}, 'subject.zip:required'],
      ['object', address, { zip: '1' }, { zip: '1', city: 'a' }, 'subject.city:unknown'],
      ['array', { items: { type: 'string' } }, ['a', ''], ['a', 1, 2], 'subject.1:type'],
      [
        'array',
        listOf(r.ResourcefulDateType()),
        ['2030-01-31'],
        ['2030-02-30'],
        'subject.0:format',
      ],
      [
        'array',
        listOf(r.ResourcefulDateTimeType()),
        ['2030-01-31T09:00:00+01:00'],
        ['2030-01-31'],
        'subject.0:format',
      ],
      [
        'array',
        listOf(r.ResourcefulStringType({ pattern: /^a$/i })),
        ['A'],
        ['b'],
        'subject.0:pattern',
      ],
      ['array', { uniqueItems: true, maxItems: 2 }, [1, 2], [1, 2, 3], 'subject:maxItems'],
      [
        'array',
        { uniqueItems: true },
        [{ a: 1 }, { a: 2 }],
        [
          { a: 1, b: 2 },
          { b: 2, a: 1 },
        ],
        'subject:uniqueItems',
      ],
    ])
    .run(({ assert }, [variant, options, good, bad, fault]: any) => {
      assert.deepEqual(faultsOf(field[variant](options), good), [])
      assert.deepEqual(faultsOf(field[variant](options), bad), [fault])
    })
})

test.group('resources | wrong declarations', () => {
  class Plain extends BaseModel {
    @column({ isPrimary: true }) declare id: number
  }

  const MISTAKES: [any, RegExp][] = [
    [field({}), /it has no type. Pass one/],
    [field({ type: r.ResourcefulStringType }), /it has no type. Pass one/],
    [
      field.string({ type: r.ResourcefulIntegerType() }),
      /decorator is for .*string, but its type is .*integer/,
    ],
    [
      field.string({ readAccessControlFilter: [] }),
      /"readAccessControlFilter" is not allowed. The options are .*readAccessControlFilters/,
    ],
    [
      field.string({ readAccessControlFilters: r.signedIn }),
      /"readAccessControlFilters" must be an array/,
    ],
    [
      field({ type: r.ResourcefulStringType({ max: 3 } as any) }),
      /"maximum" is not allowed. The options are .*maxLength/,
    ],
    [field.string({ pattern: '(' }), /"pattern" .*regular expression/],
    [field.integer({ min: 5, max: 1 }), /"minimum" is above "maximum"/],
    [field.array({ items: { minimum: 1 } }), /"items" has constraints but no type/],
    [field.array({ items: { type: 'string', pattern: /a/ } }), /"items.pattern" must be a string/],
    [field.array({ items: { oneOf: [] } }), /"items.oneOf" is not allowed/],
    [
      field.string({ enum: ['a'], default: 'b' }),
      /"default" must be \[a\]. Change the default or the type/,
    ],
    [field.string({ readOnly: true, writeOnly: true }), /use serializeAs: null/],
    [field.string({ autoCreate: true }), /need a date or a dateTime/],
    [field.number({ isPrimary: true }), /cannot be of the type number. Use one of integer/],
    [field.string({ serializeAs: 'id' }), /id has the public name "id" too/],
    [field.string({ serializeAs: 'a.b' }), /cannot be a public name/],
    [r.resourcefulComputed({ type: r.ResourcefulStringType() }), /not a getter/],
    [r.resourcefulBelongsTo(Person as any), /as \(\) => User/],
    [r.resourcefulBelongsTo(() => Plain), /Plain is not resourceful/],
    [
      r.resourcefulBelongsTo(() => Person, { foreignKey: 'writer_id' }),
      /"writer_id".*Declare that column/,
    ],
  ]

  test('mistake {$i} names the model, the field and the fix')
    .with(MISTAKES)
    .run(({ assert }, [decorator, message]) => {
      assert.throws(() => declare(decorator), new RegExp(`^Post\\.subject: .*${message.source}`))
    })

  test("a model's own mistakes are named too", ({ assert }) => {
    const withOptions = (options: any) => () =>
      declare(field.string(), { name: 'Post', ...options })
    assert.throws(
      withOptions({ scopes: () => {} }),
      /Post: "scopes" is not allowed. The options are/
    )
    assert.throws(
      withOptions({ accessControlFilters: { write: [] } }),
      /"accessControlFilters.write" is not allowed/
    )
    assert.throws(
      withOptions({ label: 'title' }),
      /the label "title" is no field. Use one of id, subject/
    )
    assert.throws(() => field.string()(Plain.prototype, 'name'), /Plain.name: .*withResourceful/)

    class Keyless extends compose(BaseModel, r.withResourceful()) {}
    assert.throws(() => r.describeModel(Keyless), /Keyless.id: .*isPrimary: true/)
  })
})
