import { isFailure } from '../support/client.js'
import type { Project } from '../support/titles.js'
import type { User } from './cast.js'
import { expect } from './requests.js'

/** Reads a project through the API and its pages. The outsider tries the private ones too. */
export async function readProject(
  { api, browser }: User,
  { id, isPublic }: Project
): Promise<void> {
  const ofProject = api.isOutsider && !isPublic ? 404 : 200

  const reads = [
    { client: api, path: '/api/tickets?sort=-id&include=project', status: 200 },
    { client: api, path: `/api/tickets/_export?filter=projectId:${id}`, status: 200 },
    { client: api, path: `/api/projects/${id}/tickets?sort=-id`, status: ofProject },
    { client: browser, path: `/projects/${id}`, status: ofProject },
    { client: browser, path: `/projects/${id}/report`, status: ofProject },
  ]

  for (const { client, path, status } of reads) {
    const answer = await client.get(path)
    if (!isFailure(answer)) expect(client, `GET ${path}`, answer, status)
  }
}
