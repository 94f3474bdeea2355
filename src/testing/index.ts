export { assertAnnounced, assertNotAnnounced, collectPushes } from './announcements.js'
export { fakeContext, type FakeRequest } from './fake_context.js'
export { collectChunks, render, streamChunks } from './rendering.js'
