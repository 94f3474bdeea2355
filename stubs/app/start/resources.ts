export const resources = {
  notes: { model: () => import('#models/note') },
}
