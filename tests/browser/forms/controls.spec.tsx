import { readFile } from 'node:fs/promises'
import { test } from '@japa/runner'
import { Field, Form, upload } from 'adonis-anemone/views'
import axe from 'axe-core'
import Joi from 'joi'
import { DateTime } from 'luxon'
import { answer, servePage, url } from '#tests/fixtures/browser/site'
import { bothWays, click, open, see, withScript } from '#tests/fixtures/browser/visitor'
import { expectProblem } from '#tests/support/page_problems'

const STARTS_AT = new Date('2031-03-04T05:06:07.089Z')

const schema = Joi.object({
  title: Joi.string(),
  notes: Joi.string(),
  price: Joi.number(),
  dueOn: Joi.string(),
  startsAt: Joi.date(),
  status: Joi.string().allow(null),
  size: Joi.number(),
  urgent: Joi.boolean(),
  labels: Joi.array().items(Joi.number()),
  days: Joi.array().items(Joi.string()),
  owner: Joi.object({ name: Joi.string() }),
})

function EveryControl() {
  return (
    <Form action={url('things?from=test')} method="PUT">
      <Field name="title" value={' a &amp; "b" '} hint="Short" />
      <Field name="notes" type="textarea" value={'\nfirst\n<second>\n'} />
      <Field name="price" type="number" value={1.25} />
      <Field name="dueOn" type="date" value={DateTime.fromISO('2031-01-02', { zone: 'UTC+9' })} />
      <Field name="startsAt" type="datetime-local" value={STARTS_AT} />
      <Field
        name="status"
        options={['open', { value: 'a&amp;', label: '<A>' }]}
        blank="None"
        value={'a&amp;'}
      />
      <Field name="size" type="radio" options={[1, 2]} value={2} />
      <Field name="urgent" type="checkbox" checked />
      <Field name="labels[]" options={[7, 8, 9]} multiple value={[7, 9]} />
      <Field name="days" type="checkboxes" options={['Mon', 'Tue']} value={['Tue']} />
      <Field name="owner[name]" value="Ann" />
      <button>Save</button>
    </Form>
  )
}

function serveThings({ refuseFirst = false } = {}) {
  const saved: unknown[] = []
  servePage('things', EveryControl)
  const calls = answer('PUT things', async ({ form, session }) => {
    if (refuseFirst && calls.count === 1) form.reject({ title: 'Not yet', days: 'Pick a day' })
    saved.push(await form.validate(schema))
    session.flash('success', 'Saved')
    return form.orRedirect()
  })
  return saved
}

test.group('Forms: controls', (group) => {
  group.each.setup(() => expectProblem(/status of 422/))

  bothWays('sends every value of an untouched form back as it was', async ({ page, assert }) => {
    const saved = serveThings()
    await open(page, 'things')
    await click(page, 'Save')
    await see(page, 'Saved')

    assert.deepEqual(saved, [
      {
        title: ' a &amp; "b" ',
        notes: '\nfirst\n<second>\n',
        price: 1.25,
        dueOn: '2031-01-02',
        startsAt: STARTS_AT,
        status: 'a&amp;',
        size: 2,
        urgent: true,
        labels: [7, 9],
        days: ['Tue'],
        owner: { name: 'Ann' },
      },
    ])
  })

  bothWays('keeps changed and emptied controls through a refusal', async ({ page, assert }) => {
    const saved = serveThings({ refuseFirst: true })
    await open(page, 'things')
    for (const label of ['Notes', 'Price', 'Due on', 'Starts at'])
      await page.getByLabel(label).fill('')
    await page.getByLabel('Status').selectOption('')
    await page.getByRole('radio', { name: '1' }).check()
    await page.getByLabel('Urgent').uncheck()
    await page.getByLabel('Labels').selectOption(['8'])
    await page.getByLabel('Tue').uncheck()
    await page.getByLabel('Name').fill('Bob')
    await click(page, 'Save')
    await see(page, 'Not yet')
    await click(page, 'Save')
    await see(page, 'Saved')

    const kept = { title: ' a &amp; "b" ', size: 1, labels: [8], owner: { name: 'Bob' } }
    assert.deepEqual(saved, [{ ...kept, status: null, urgent: false, days: [] }])
  })

  withScript('has no accessibility findings while it shows errors', async ({ page, assert }) => {
    serveThings({ refuseFirst: true })
    await open(page, 'things')
    await click(page, 'Save')
    await see(page, 'Pick a day')

    await page.evaluate(axe.source)
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run("form")')
    assert.deepEqual(
      violations.map(({ id }) => id),
      []
    )
  })

  bothWays(
    'uploads a file, and refuses a missing or wrong one',
    async ({ page, assert, scripted }) => {
      const uploadSchema = Joi.object({
        caption: Joi.string().min(5),
        file: upload({ size: '1kb', extnames: ['txt'] }).required(),
      })
      servePage('files', () => (
        <Form>
          <Field name="caption" type="textarea" />
          <Field name="file" type="file" />
          <button>Upload</button>
        </Form>
      ))
      answer('POST files', async ({ form }) => {
        const { caption, file } = await form.validate(uploadSchema)
        const text = await readFile(file.tmpPath, 'utf8')
        return `<p>Got ${JSON.stringify([caption, file.clientName, text])}</p>`
      })
      const choose = (name: string, text: string) =>
        page
          .getByLabel('File')
          .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })

      await open(page, 'files')
      await page.getByLabel('Caption').fill('a\nb ')
      await click(page, 'Upload')
      await see(page, 'File is required')

      await choose('big.txt', 'x'.repeat(2_000))
      await click(page, 'Upload')
      await see(page, 'File size should be less than 1KB')

      await choose('run.exe', 'x')
      await click(page, 'Upload')
      await see(page, 'File must be of type txt')

      await choose('note.txt', 'hello')
      await click(page, 'Upload')
      await page.getByText('must be of type').waitFor({ state: 'detached' })
      assert.equal(await page.getByLabel('Caption').inputValue(), 'a\nb ')

      // Only a script can keep the chosen file through a refusal.
      if (!scripted) await choose('note.txt', 'hello')
      await page.getByLabel('Caption').fill('a\nb c')
      await click(page, 'Upload')
      await see(page, String.raw`Got ["a\nb c","note.txt","hello"]`)
    }
  )

  withScript('uploads one file or several from a multiple input', async ({ page }) => {
    const filesSchema = Joi.object({ files: Joi.array().items(upload({ extnames: ['txt'] })) })
    servePage('files', () => (
      <Form>
        <Field name="files" type="file" multiple />
        <button>Upload</button>
      </Form>
    ))
    answer('POST files', async ({ form, session }) => {
      const { files } = await form.validate(filesSchema)
      session.flash('success', `Got [${files.map((file: any) => file.clientName)}]`)
      return form.orRedirect()
    })

    await open(page, 'files')
    for (const names of [[], ['a.txt'], ['a.txt', 'b.txt']]) {
      const files = names.map((name) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from('x'),
      }))
      await page.getByLabel('Files').setInputFiles(files)
      await click(page, 'Upload')
      await see(page, `Got [${names}]`)
      await page.locator('form:not(.submitting)').waitFor()
    }
  })
})
