import { currentLocale, t } from '../../i18n/index.js'
import {
  defineType,
  Field,
  keyText,
  type PlainRecord,
  type Relation,
  titleOf,
} from '../../resources/internal.js'
import type { FieldError } from '../../views/internal.js'
import { formError } from './form_errors.js'

/**
 * One control that chooses a record whose key has several parts. Its value is the text of that key,
 * and it writes a field for each part.
 */
export class KeyChooser {
  /** What the control is validated and rendered as. */
  readonly field: Field

  /**
   * @param fields Those that it writes.
   * @param confirms Whether the write has to check that the other parts agree with the choice.
   */
  constructor(
    readonly relation: Relation,
    readonly fields: Field[],
    private confirms = false
  ) {
    const { owner, name, docs, linkFields } = relation
    const nullable = linkFields.some((field) => field.nullable)
    const type = { ...defineType('string', { nullable }), minLength: 1 }
    const declaration = { type, serializeAs: name, description: docs.description }
    this.field = new Field(owner.Model, name, declaration, { columnName: '', hasGetter: false })
  }

  /** The control's value for these values of the fields, or `undefined` if one is missing. */
  valueIn(values: PlainRecord): string | null | undefined {
    const parts = this.#holders.map((field) => field && values[field.name])
    if (parts.includes(null)) return null
    return parts.includes(undefined) ? undefined : keyText(parts)
  }

  /** Adds the choice to a record's data. */
  write(data: PlainRecord, choice: unknown, control: { name: string; label: string }): void {
    if (choice === undefined) return
    if (choice === null) {
      for (const { name } of this.#cleared) data[name] ??= null
      return
    }

    const key = this.relation.target.primaryKey
    const parts = key.parse(choice)
    const refuse = (message: string) => formError(422, [{ field: control.name, message }])
    if (!parts) throw refuse(t('keys.unknownChoice', { label: control.label }))

    for (const field of this.fields) {
      const value = parts[this.#holders.indexOf(field)]
      // Another control may write the same column.
      if ((data[field.name] ?? value) !== value) throw refuse(mismatch(control.label, [field]))
      data[field.name] = value
    }
    if (this.confirms)
      data[this.relation.name] = Object.fromEntries(key.names.map((name, at) => [name, parts[at]]))
  }

  /**
   * Turns an operation's error about one of its fields into one about the choice.
   *
   * @param place What the names of its record's fields begin with, such as `lines.2.`.
   */
  claim<Problem extends FieldError>(error: Problem, place = ''): Problem {
    const field = place + this.field.name
    if (this.confirms && error.field === field) {
      const others = this.relation.linkFields.filter((one) => !this.fields.includes(one))
      return { ...error, message: mismatch(field, others) }
    }
    if (!this.fields.some(({ name }) => place + name === error.field)) return error
    const isNamed = error.message.startsWith(`${error.field} `)
    return {
      ...error,
      field,
      message: isNamed ? field + error.message.slice(error.field.length) : error.message,
    }
  }

  /** For each part of the target's key, the field of the data that holds it. */
  get #holders(): (Field | undefined)[] {
    const { owner, target, pivot } = this.relation
    if (pivot) return target.primaryKey.fields
    return target.primaryKey.columns.map((one) => owner.fieldAt(this.relation.ownColumnFor(one)))
  }

  /** One null is enough to refer to nothing, so the parts that other relations use are kept. */
  get #cleared(): Field[] {
    const { owner, property } = this.relation
    const others = owner.references.filter((other) => other.property !== property)
    const nullable = this.fields.filter((field) => field.nullable)
    const own = nullable.filter((field) => !others.some((one) => one.linkFields.includes(field)))
    if (own.length > 0) return own
    return nullable.length > 0 ? nullable : this.fields
  }
}

function mismatch(label: string, fields: Field[]): string {
  return t('keys.mismatch', {
    label,
    fields: currentLocale().list(fields.map((one) => titleOf(one))),
  })
}

/** The errors of one choice's fields say the same. */
export function withoutRepeats(errors: FieldError[]): FieldError[] {
  return [...new Map(errors.map((error) => [`${error.field} ${error.message}`, error])).values()]
}
