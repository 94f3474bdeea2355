import '@adonisjs/core/types/http'

type ParamValue = string | number | bigint | boolean

export type ScannedRoutes = {
  ALL: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.decide': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'oauth.revoke': { paramsTuple: [ParamValue]; params: {'clientId': ParamValue} }
    'fixtures.live.cards.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.create': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.batch': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.cards.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.tags.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.create': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.batch': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.tags.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.people.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.people.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.teams.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.teams.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tasks.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tasks.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tags.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tags.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.samples.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'chosen.few.list': { paramsTuple?: []; params?: {} }
    'chosen.few.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.create': { paramsTuple?: []; params?: {} }
    'chosen.no-delete.batch': { paramsTuple?: []; params?: {} }
    'chosen.no-delete.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'chosen.no-delete.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.create': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.batch': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.resources.samples.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.views.orphans': { paramsTuple: [ParamValue]; params: {'kind': ParamValue} }
    'fixtures.views.endless': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'comments.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'session.store': { paramsTuple?: []; params?: {} }
    'session.destroy': { paramsTuple?: []; params?: {} }
    'tokens.store': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.create': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.batch': { paramsTuple?: []; params?: {} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.projects.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.create': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.batch': { paramsTuple?: []; params?: {} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.create': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.batch': { paramsTuple?: []; params?: {} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.create': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.batch': { paramsTuple?: []; params?: {} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.create': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.batch': { paramsTuple?: []; params?: {} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
    'subscribe': { paramsTuple?: []; params?: {} }
    'unsubscribe': { paramsTuple?: []; params?: {} }
  }
  GET: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.tags.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.people.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.teams.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tasks.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tags.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'chosen.few.list': { paramsTuple?: []; params?: {} }
    'chosen.few.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.views.orphans': { paramsTuple: [ParamValue]; params: {'kind': ParamValue} }
    'fixtures.views.endless': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  HEAD: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.tags.events': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.list': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.people.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.teams.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tasks.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tags.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'chosen.few.list': { paramsTuple?: []; params?: {} }
    'chosen.few.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.resources.samples.events': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.list': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.aggregate': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.views.orphans': { paramsTuple: [ParamValue]; params: {'kind': ParamValue} }
    'fixtures.views.endless': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  POST: {
    'oauth.decide': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.revoke': { paramsTuple: [ParamValue]; params: {'clientId': ParamValue} }
    'fixtures.live.cards.create': { paramsTuple?: []; params?: {} }
    'fixtures.live.cards.batch': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.create': { paramsTuple?: []; params?: {} }
    'fixtures.live.tags.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.people.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.teams.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tasks.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.tags.batch': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.create': { paramsTuple?: []; params?: {} }
    'api.fixtures.resources.samples.batch': { paramsTuple?: []; params?: {} }
    'chosen.no-delete.create': { paramsTuple?: []; params?: {} }
    'chosen.no-delete.batch': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.create': { paramsTuple?: []; params?: {} }
    'fixtures.resources.samples.batch': { paramsTuple?: []; params?: {} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'comments.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.store': { paramsTuple?: []; params?: {} }
    'session.destroy': { paramsTuple?: []; params?: {} }
    'tokens.store': { paramsTuple?: []; params?: {} }
    'api.projects.create': { paramsTuple?: []; params?: {} }
    'api.projects.batch': { paramsTuple?: []; params?: {} }
    'api.tickets.create': { paramsTuple?: []; params?: {} }
    'api.tickets.batch': { paramsTuple?: []; params?: {} }
    'api.comments.create': { paramsTuple?: []; params?: {} }
    'api.comments.batch': { paramsTuple?: []; params?: {} }
    'api.labels.create': { paramsTuple?: []; params?: {} }
    'api.labels.batch': { paramsTuple?: []; params?: {} }
    'api.users.create': { paramsTuple?: []; params?: {} }
    'api.users.batch': { paramsTuple?: []; params?: {} }
    'subscribe': { paramsTuple?: []; params?: {} }
    'unsubscribe': { paramsTuple?: []; params?: {} }
  }
  OPTIONS: {
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
  PUT: {
    'fixtures.live.cards.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.cards.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.live.tags.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.people.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.teams.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tasks.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.tags.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.fixtures.resources.samples.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'chosen.no-delete.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.resources.samples.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
  }
  PATCH: {
    'fixtures.live.cards.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'chosen.no-delete.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
  DELETE: {
    'fixtures.live.cards.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.live.tags.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.people.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.teams.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tasks.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.tags.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.fixtures.resources.samples.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.resources.samples.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'fixtures.views.served': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
}
declare module '@adonisjs/core/types/http' {
  export interface RoutesList extends ScannedRoutes {}
}