export const resources = {
  projects: { model: () => import('#models/project') },
  tickets: { model: () => import('#models/ticket') },
  comments: { model: () => import('#models/comment') },
  labels: { model: () => import('#models/label') },
  users: { model: () => import('#models/user') },
}
