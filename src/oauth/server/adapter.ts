import encryption from '@adonisjs/core/services/encryption'
import { type Adapter, type AdapterPayload, type ClientMetadata, errors } from 'oidc-provider'
import { findClient, saveClient } from '../storage/clients.js'
import { consumeRecord, findRecord, revokeRecords, saveRecord } from '../storage/records.js'
import { digest } from '../storage/tables.js'
import { fitToSettings } from './client_policy.js'

/** The rest of `Adapter` serves the device flow and stored sessions, which are both off. */
type Store = Pick<Adapter, 'upsert' | 'find'>

class RecordStore implements Store {
  #kind: string

  constructor(kind: string) {
    this.#kind = kind
  }

  upsert(value: string, payload: AdapterPayload): Promise<void> {
    return saveRecord(this.#kind, value, payload)
  }

  find(value: string): Promise<AdapterPayload | undefined> {
    return findRecord([this.#kind], value)
  }

  /** oidc-provider checks and consumes in two steps, so simultaneous replays only show here. */
  async consume(value: string): Promise<void> {
    if (await consumeRecord(value)) return

    const record = await this.find(value)
    if (record?.grantId) await this.revokeByGrantId(record.grantId)
    throw new errors.InvalidGrant('already used')
  }

  destroy(value: string): Promise<void> {
    return revokeRecords({ hash: digest(value) })
  }

  /** Revokes the grant itself too, whichever kind of token this store holds. */
  revokeByGrantId(grantId: string): Promise<void> {
    return revokeRecords({ grant_hash: digest(grantId) })
  }
}

/** A pending authorization repeats its own id, and may hold an ID token as a hint. */
class InteractionStore extends RecordStore {
  upsert(value: string, payload: AdapterPayload): Promise<void> {
    return super.upsert(value, { exp: payload.exp, encrypted: encryption.encrypt(payload) })
  }

  async find(value: string): Promise<AdapterPayload | undefined> {
    const record = await super.find(value)
    return encryption.decrypt<AdapterPayload>(String(record?.encrypted)) ?? undefined
  }
}

const clientStore: Store = {
  upsert: (_id, metadata) => saveClient(metadata as ClientMetadata, { selfRegistered: true }),
  async find(id) {
    const client = await findClient(id)
    return client && fitToSettings(client.metadata)
  },
}

function storeFor(kind: string): Store {
  if (kind === 'Client') return clientStore
  return kind === 'Interaction' ? new InteractionStore(kind) : new RecordStore(kind)
}

export const lucidAdapter = (kind: string): Adapter => storeFor(kind) as Adapter
