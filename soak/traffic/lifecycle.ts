import { randomUUID } from 'node:crypto'
import { contentOf } from '../audits/files.js'
import type { SubscriberPool } from '../subscribers/pool.js'
import { Client, expect, isFailure, type Reply, retry } from '../support/client.js'
import { cycle } from '../support/loops.js'
import { newTitle, Observations, type Project } from '../support/observations.js'
import type { Fixtures } from './fixtures.js'
import type { Ledger, TicketState } from './ledger.js'

interface Write {
  what: string
  send(client: Client): Promise<Reply>
  /** The titles, steps and comments that it brings. */
  names?: string[]
  /** What it does to the ticket. A hook throws in a write that has none. */
  change?: Partial<TicketState> | 'purge'
}

/** Leaves out the purge, then also the delete before it, and so on, so tickets rest at each stage. */
const MAX_WRITES_LEFT_OUT = 10

/**
 * Takes one ticket after another through nested writes, uploads, actions and the bin, with its page
 * open. A write that fails is not repeated, since that could complete one that a fault had cut in
 * half. The ticket is left as it is, and must be wholly before that write or wholly after it.
 */
export class Lifecycle {
  ticketsFinished = 0

  #fixtures: Fixtures
  #ledger: Ledger
  #subscribers: SubscriberPool
  #client: Client
  #steps: AsyncGenerator<void>

  constructor(fixtures: Fixtures, ledger: Ledger, subscribers: SubscriberPool, firstTurn: number) {
    this.#fixtures = fixtures
    this.#ledger = ledger
    this.#subscribers = subscribers
    this.#client = fixtures.members[0].api
    this.#steps = this.#run(firstTurn)
  }

  async step(): Promise<void> {
    await this.#steps.next()
  }

  async *#run(firstTurn: number): AsyncGenerator<void> {
    for (let turn = firstTurn; ; turn++) {
      const project = cycle(this.#fixtures.projects, turn)
      const ticket = await this.#create(project)
      yield

      if (ticket) {
        const writes = this.#writesTo(ticket.id, ticket.checklist[0], project)
        for (const write of writes.slice(0, writes.length - (turn % MAX_WRITES_LEFT_OUT))) {
          if (!(await this.#send(ticket.id, write))) break
          yield
        }
      }
      this.ticketsFinished++
    }
  }

  async #create(project: Project) {
    const [title, file, ...steps] = Array.from({ length: 4 }, () => newTitle(project))
    const data = {
      projectId: project.id,
      title,
      attachment: await this.#upload(file),
      checklist: steps.map((step) => ({ step })),
    }
    const key = { 'idempotency-key': randomUUID() }
    const reply = await retry(() => this.#client.send('POST', '/api/tickets', data, key))
    if (!expect(this.#client, 'nested create', reply, 201)) return

    const { id } = JSON.parse(reply.text)
    const state = { title, file, steps, comments: [], status: 'open', isDeleted: false }
    this.#ledger.noteNames('acknowledged', [title, ...steps], reply)
    this.#ledger.noteChange('acknowledged', id, state)
    await this.#subscribers.openTicket(id)

    const read = await retry(() => this.#client.get(`/api/tickets/${id}?include=checklist`))
    if (expect(this.#client, 'read', read, 200)) return JSON.parse(read.text)
  }

  #writesTo(id: number, kept: { id: number; step: string }, project: Project): Write[] {
    const path = `/api/tickets/${id}`
    const name = () => newTitle(project)
    const [title, step, remark, closing, file, lastFile] = Array.from({ length: 6 }, name)
    const undone = { title: name(), steps: [name(), `${name()}throws`], comment: `${name()}throws` }

    const request = (method: string, suffix: string, body?: object | string) => (client: Client) =>
      client.send(method, path + suffix, body)
    const putFile = (named: string): Write => ({
      what: 'upload',
      send: request('PUT', `/_files/attachment?name=${named}`, contentOf(named)),
      change: { file: named },
    })
    const remove = { what: 'delete', send: request('DELETE', ''), change: { isDeleted: true } }

    return [
      {
        what: 'nested update',
        send: request('PATCH', '', { title, checklist: [{ id: kept.id, done: true }, { step }] }),
        names: [title, step],
        change: { title, steps: [kept.step, step] },
      },
      putFile(file),
      {
        what: 'removal of a file',
        send: request('DELETE', '/_files/attachment'),
        change: { file: null },
      },
      putFile(lastFile),
      remove,
      { what: 'restore', send: request('POST', '/_restore'), change: { isDeleted: false } },
      {
        what: 'action whose hook throws',
        send: request('POST', '/_actions/close', { comment: undone.comment }),
        names: [undone.comment],
      },
      {
        what: 'action',
        send: request('POST', '/_actions/close', { comment: closing }),
        names: [closing],
        change: { status: 'done', comments: [closing] },
      },
      {
        what: 'comment',
        send: (client) => client.send('POST', '/api/comments', { ticketId: id, body: remark }),
        names: [remark],
        change: { comments: [closing, remark] },
      },
      {
        what: 'nested update whose hook throws',
        send: async (client) =>
          client.send('PATCH', path, {
            title: undone.title,
            attachment: await this.#upload(name()),
            checklist: undone.steps.map((text) => ({ step: text })),
          }),
        names: [undone.title, ...undone.steps],
      },
      remove,
      {
        what: 'purge',
        send: () => request('DELETE', '?purge=true')(this.#fixtures.admin),
        change: 'purge',
      },
    ]
  }

  /** Returns whether the ticket's state is still known. */
  async #send(id: number, { what, send, names = [], change }: Write): Promise<boolean> {
    if (!change) {
      // Its 500 is no failure of the deployment, so it is not counted as one.
      const { origin, credentials } = this.#client
      const reply = await send(new Client(origin, new Observations(), credentials))
      this.#ledger.noteNames('refused', names)
      if (reply.status === 500) this.#ledger.undoneByHooks++
      return isFailure(reply) || expect(this.#client, what, reply, 500)
    }

    const reply = await send(this.#client)
    const isAcknowledged = !isFailure(reply) && expect(this.#client, what, reply, 200, 201, 204)
    const outcome = isAcknowledged ? 'acknowledged' : isFailure(reply) ? 'unknown' : 'refused'
    this.#ledger.noteNames(outcome, names)
    this.#ledger.noteChange(outcome, id, change)
    return isAcknowledged
  }

  async #upload(name: string): Promise<unknown> {
    const path = `/api/tickets/_files/attachment?name=${name}`
    const reply = await retry(() => this.#client.send('POST', path, contentOf(name)))
    return expect(this.#client, 'upload', reply, 200, 201) ? JSON.parse(reply.text) : null
  }
}
