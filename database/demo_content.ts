import type Ticket from '#models/ticket'

export type Account = 'admin' | 'member' | 'outsider'

export interface DemoTicket extends Pick<Ticket, 'title' | 'body' | 'status' | 'points'> {
  ageInDays: number
  dueInDays?: number
  assignee?: Account
  labels: string[]
  checklist?: [step: string, done: boolean][]
  comments?: [author: Account, body: string][]
}

export const DEMO_PASSWORD = 'anemone-demo'

export const DEMO_LABELS = ['bug', 'feature', 'design', 'docs', 'security']

const websiteTickets: DemoTicket[] = [
  {
    title: 'Pricing table overflows on small phones',
    body: 'At 375 px the third plan is cut off and the page scrolls sideways.\n\nStacking the plans below 600 px should do.',
    status: 'doing',
    points: 3,
    ageInDays: 66,
    dueInDays: 2,
    assignee: 'member',
    labels: ['bug', 'design'],
    checklist: [
      ['Stack the plans', true],
      ['Check in landscape', false],
    ],
    comments: [
      ['admin', 'Half of last week’s visitors were on a phone, so this comes first.'],
      ['member', 'Stacked layout is ready. I still have to check it in landscape.'],
    ],
  },
  {
    title: 'Add search to the help centre',
    body: 'Support gets the same five questions every day. All five are answered in articles that nobody finds.',
    status: 'open',
    points: 8,
    ageInDays: 52,
    dueInDays: 21,
    labels: ['feature', 'docs'],
    comments: [['member', 'Titles and headings may be enough for a first version.']],
  },
  {
    title: 'Newsletter form accepts an empty address',
    body: 'Submitting the footer form with nothing in it shows the thank-you message.',
    status: 'open',
    points: 1,
    ageInDays: 45,
    assignee: 'member',
    labels: ['bug'],
  },
  {
    title: 'Write the upgrade guide for version 2',
    body: 'Cover the renamed settings and the new export format.',
    status: 'open',
    points: 5,
    ageInDays: 38,
    dueInDays: 10,
    assignee: 'admin',
    labels: ['docs'],
  },
  {
    title: 'Dark theme for the blog',
    body: 'Follow the system setting. Code samples need a palette of their own.',
    status: 'doing',
    points: 5,
    ageInDays: 24,
    assignee: 'admin',
    labels: ['design', 'feature'],
  },
  {
    title: 'Compress the home page images',
    body: 'The hero image alone weighs 2.4 MB.',
    status: 'done',
    points: 2,
    ageInDays: 10,
    assignee: 'member',
    labels: [],
    comments: [['member', 'The page is down to 310 KB.']],
  },
  {
    title: 'Redirect the old /features address',
    body: null,
    status: 'done',
    points: 1,
    ageInDays: 3,
    assignee: 'admin',
    labels: ['bug'],
  },
]

const billingTickets: DemoTicket[] = [
  {
    title: 'Invoices round VAT for each line',
    body: 'The total can be a cent off. Round once, on the sum.',
    status: 'doing',
    points: 3,
    ageInDays: 59,
    dueInDays: 4,
    assignee: 'member',
    labels: ['bug'],
    comments: [['admin', 'Eleven invoices from last month need a credit note.']],
  },
  {
    title: 'Rotate the payment provider’s keys',
    body: 'The current pair is two years old.',
    status: 'open',
    points: 2,
    ageInDays: 23,
    dueInDays: 7,
    assignee: 'admin',
    labels: ['security'],
  },
  {
    title: 'Retry failed card payments',
    body: 'Try again after one, three and seven days, and tell the customer each time.',
    status: 'open',
    points: 8,
    ageInDays: 9,
    labels: ['feature'],
  },
  {
    title: 'Put the customer’s order number on invoices',
    body: null,
    status: 'done',
    points: 2,
    ageInDays: 1,
    assignee: 'member',
    labels: ['feature'],
  },
]

export const DEMO_PROJECTS = [
  { name: 'Website', isPublic: true, tickets: websiteTickets },
  { name: 'Billing', isPublic: false, tickets: billingTickets },
]
