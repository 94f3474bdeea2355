import { escapeUrl } from '../../escape/index.js'
import { Head } from '../../head/head.js'
import { Field } from '../field.js'
import { fieldLabel } from '../field_names.js'
import type { Refusal } from './describe_refusal.js'

/** Hands back what was typed when the form itself cannot be shown. */
export function RescuePage({ errors, signIn, values }: Refusal & { values: URLSearchParams }) {
  const typed = [...values].filter(([, text]) => text !== '')

  return (
    <section class="form">
      <Head title="Not sent" />
      <h1>The form was not sent</h1>
      <div class="form-errors" role="alert">
        {errors.map(({ message }) => (
          <p safe>{message}</p>
        ))}
      </div>
      {signIn !== undefined && (
        <p>
          <a href={escapeUrl(signIn)} target="_blank">
            Sign in again in a new tab
          </a>
          , then reload this page.
        </p>
      )}
      {typed.length > 0 && <p>This is what you had typed:</p>}
      {typed.map(([key, text], index) => (
        <Field
          id={`typed-${index}`}
          name={key}
          label={fieldLabel(key)}
          type="textarea"
          value={text}
          readonly
        />
      ))}
    </section>
  )
}
