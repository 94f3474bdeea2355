import { test } from '@japa/runner'
import { labelOf } from '../../../src/scaffold/pull/labels.js'
import { Omissions } from '../../../src/scaffold/pull/omissions.js'
import { secretsIn } from '../../../src/scaffold/pull/secrets.js'
import { planFields } from '../../../src/scaffold/pull/table_model.js'
import type { DbTable } from '../../../src/scaffold/schema/table.js'

/** From `people: id:integer name nickname?`. A column is text unless it has a type, and `?` is nullable. */
function tableOf(text: string): DbTable {
  const [name, list] = text.split(': ')
  const columns = list.split(' ').map((word) => {
    const [column, type = 'text'] = word.replace('?', '').split(':')
    return { name: column, type, nullable: word.includes('?') }
  })
  return { name, columns, primaryKey: [], uniqueKeys: [], foreignKeys: [] }
}

const secretsOf = (...tables: DbTable[]) => [...secretsIn(tables)].map(({ name }) => name)

test.group('What the pull chooses', () => {
  test('the label of {table} is "{label}"')
    .with([
      { table: 'staff: title first_name last_name', label: 'first_name last_name' },
      { table: 'Buyer: Company? GivenName Surname?', label: 'GivenName Surname' },
      { table: 'clients: contact_title company_name first_name last_name', label: 'company_name' },
      { table: 'vendors: contactLastName contactFirstName vendorName', label: 'vendorName' },
      { table: 'customers: cust_email cust_fname cust_lname', label: 'cust_fname cust_lname' },
      { table: 'parts: p_key:integer p_maker p_name', label: 'p_name' },
      { table: 'kunden: ort vorname nachname', label: 'vorname nachname' },
      { table: 'personnes: nom prénom', label: 'prénom nom' },
      { table: 'cities: postal_code city', label: 'city' },
      { table: 'product_categories: blurb category_name?', label: 'category_name' },
      { table: 'invoices: status billing_address? invoice_number', label: 'invoice_number' },
      { table: 'users: password_hash locale email', label: 'email' },
      { table: 'orders: status currency ship_name? placed:date', label: '' },
      { table: 'sessions: token agent?', label: '' },
      { table: 'wp_posts: post_title post_name', label: 'post_title' },
      { table: 'dim_product: sku product_nm', label: 'product_nm' },
      { table: 'proverbs: wording lang?', label: 'wording' },
    ])
    .run(({ assert }, { table: text, label }) => {
      const table = tableOf(text)
      const fields = planFields(table, { key: [], secrets: secretsIn([table]) }, new Omissions())
      const chosen = labelOf(table, fields).map(({ column }) => column)
      assert.equal(chosen.join(' '), label)
    })

  test('secrets are known by their names, in any spelling', ({ assert }) => {
    const names = [
      'password PasswordHash encrypted_password password_digest passwd user_pass pwd_salt salt',
      'reset_password_token refreshToken token_hash api_key APIKEY stripe_secret_key otp_secret',
      'private_key_pem two_factor_recovery_codes credentials:json client_secret:bytea pin:integer',
    ].join(' ')
    const table = tableOf(`members: ${names}`)
    assert.deepEqual(secretsOf(table), names.replace(/:\w+/g, '').split(' '))
  })

  test('what only sounds like a secret is none', ({ assert }) => {
    const names = [
      'secretary token_type token_id password_changed_at:timestamp max_tokens:integer key value',
      'has_password:boolean public_key sort_key content_hash compass basalt salt:real pin_code',
      'boarding_pass passenger zip_code',
    ]
    assert.isEmpty(secretsOf(tableOf(`things: ${names.join(' ')}`)))
  })

  test('texts that are unique together are a label', ({ assert }) => {
    const table = { ...tableOf('content_types: app model'), uniqueKeys: [['app', 'model']] }
    const fields = planFields(table, { key: [], secrets: new Set() }, new Omissions())
    assert.deepEqual(labelOf(table, fields), fields)
  })

  test('the secrets of {table} are "{secrets}"')
    .with([
      { table: 'sessions: id:integer session_id data agent', secrets: 'data session_id' },
      { table: 'sessions: id payload', secrets: 'payload id' },
      { table: 'sessions: id title room', secrets: '' },
      { table: 'otp_devices: name key', secrets: 'key' },
      { table: 'user_second_factors: name data', secrets: 'data' },
    ])
    .run(({ assert }, { table, secrets }) => {
      assert.equal(secretsOf(tableOf(table)).join(' '), secrets)
    })

  test('a table can make a column a secret, and so can a foreign key', ({ assert }) => {
    const uses = tableOf('uses: by note')
    uses.foreignKeys.push({ columns: ['by'], table: 'api_keys', references: ['key'] })
    assert.deepEqual(secretsOf(tableOf('api_keys: name key'), uses), ['key', 'by'])
  })
})
