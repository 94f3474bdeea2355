import '@adonisjs/core/types/http'

type ParamValue = string | number | bigint | boolean

export type ScannedRoutes = {
  ALL: {
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'comments.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'session.store': { paramsTuple?: []; params?: {} }
    'session.destroy': { paramsTuple?: []; params?: {} }
    'tokens.store': { paramsTuple?: []; params?: {} }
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
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  HEAD: {
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  POST: {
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
  PATCH: {
    'api.projects.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
  PUT: {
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
  DELETE: {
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